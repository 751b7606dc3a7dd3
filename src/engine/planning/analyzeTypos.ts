import type { Analyzer } from '../../analysis/Analyzer.js';
import { MAX_EDITS } from '../../query/limits.js';
import type { FuzzyQuery } from '../../query/Query.js';
import { acceptsTerm } from '../automata/Automaton.js';
import { LevenshteinAutomaton } from '../automata/LevenshteinAutomaton.js';
import type { IndexField } from '../IndexSchema.js';
import { isSpelled, termsOneEditAway } from '../words/slips.js';
import { anyOf, bestOf, ranked, type TermLevelQuery } from './TermLevelQuery.js';

/** What a match with a typo scores beside an exact one. */
const TYPO_BOOST = 0.5;

/** How a stemmer starts in an analyzer's signature. */
const STEMMER_STEP = '"stemmer/';
/** Stemming every spelling near a word takes about a millisecond, so it is for this many words, of these lengths. */
const MAX_MENDED_WORDS = 16;
const MENDED_WORD = /^\p{L}{5,24}$/u;
const MAX_STEMS = 32;

/** A word that the query itself marks as fuzzy, in any of `fields`. */
export function analyzeFuzzy(fields: readonly IndexField[], query: FuzzyQuery, outer: number): TermLevelQuery {
  const { edits = MAX_EDITS, prefixLength = 0, transpositions = true } = query;
  const leaves = fields.map(field => {
    const text = field.searchAnalyzer?.normalize(query.text) ?? query.text;
    return { kind: 'fuzzy' as const, field, text, edits, prefixLength, transpositions, boost: outer * field.boost };
  });
  if (leaves.length < 2) return anyOf(leaves);
  // An exact match in any field outranks a near one in the weightiest.
  const exact = leaves.map(({ field, text, boost }) => ({ kind: 'term' as const, field, term: text, boost }));
  return ranked(anyOf(exact), bestOf(leaves.map(leaf => ({ ...leaf, boost: leaf.boost * TYPO_BOOST }))));
}

/** Finds what the words of one query could be slips for. */
export class Typos {
  private readonly mended: { analyzer: Analyzer; typed: string; stems: readonly string[] }[] = [];

  /** `term` is what the field makes of `typed`. Undefined for a word that has to be exact. */
  near(field: IndexField, term: string, typed: string, outer: number): TermLevelQuery | undefined {
    const { length } = [...term];
    if (length < 3 || !isSpelled(term)) return undefined;
    const edits = length < 6 ? 1 : 2;
    const boost = outer * TYPO_BOOST;
    const stems = this.farStems(field.searchAnalyzer!, term, typed, edits);
    return bestOf([
      { kind: 'fuzzy', field, text: term, edits, prefixLength: 0, transpositions: true, boost },
      ...stems.map((stem): TermLevelQuery => ({ kind: 'term', field, term: stem, boost })),
    ]);
  }

  /** 'univeristy' is one edit from 'university', but the index holds 'univers', which is further from its term. */
  private farStems(analyzer: Analyzer, term: string, typed: string, edits: number): readonly string[] {
    if (!analyzer.signature.includes(STEMMER_STEP) || !MENDED_WORD.test(typed)) return [];
    const known = this.mended.find(word => word.analyzer === analyzer && word.typed === typed);
    if (known || this.mended.length === MAX_MENDED_WORDS) return known?.stems ?? [];
    const automaton = new LevenshteinAutomaton(term, edits, 0, true);
    // The shortest are those that the stemmer recognized as words.
    const stems = termsOneEditAway(analyzer, analyzer.normalize(typed))
      .filter(stem => !acceptsTerm(automaton, stem))
      .sort((a, b) => a.length - b.length)
      .slice(0, MAX_STEMS);
    this.mended.push({ analyzer, typed, stems });
    return stems;
  }
}
