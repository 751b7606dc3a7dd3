import { MAX_FUZZY_TERMS } from '../../query/limits.js';
import { compareTerms } from '../../schema/terms.js';
import { walkTerms } from '../automata/walkTerms.js';
import { copyEntry } from '../reader.js';
import { planDisMax } from './compoundPlans.js';
import type { FieldContext, FoundTerm } from './FieldContext.js';
import type { ScoringPlan } from './Plan.js';
import type { NodeOf } from './TermLevelQuery.js';
import { TermPlan } from './TermPlan.js';
import { automatonOf } from './termSets.js';

interface NearTerm extends FoundTerm {
  readonly term: string;
  readonly edits: number;
  /** The share of the shorter word's characters that need no edit. */
  readonly likeness: number;
}

/**
 * A document scores by its nearest term, and fewer edits always rank higher. All terms have the idf of the commonest,
 * since a misspelling is rare but no better a match for that.
 */
export function planFuzzy(leaf: NodeOf<'fuzzy'>, context: FieldContext): ScoringPlan {
  const terms = nearestTerms(leaf, context);
  const docFreq = terms.reduce((most, term) => Math.max(most, term.docFreq), 0);
  const distances = [...new Set(terms.map(term => term.edits))].sort();
  const tiers = distances.map((edits, tier) => {
    const boost = leaf.boost / 2 ** tier;
    const plans = terms
      .filter(found => found.edits === edits)
      .map(
        found => new TermPlan({ kind: 'term', field: leaf.field, term: found.term, boost }, context, found, docFreq),
      );
    return planDisMax(plans, 0, false);
  });
  return planDisMax(tiers, 0, true);
}

/** The terms that Lucene would choose, less those that only deleted documents have. */
function nearestTerms(leaf: NodeOf<'fuzzy'>, context: FieldContext): NearTerm[] {
  const automaton = automatonOf(leaf);
  const wordLength = [...leaf.text].length;
  const terms = new Map<string, NearTerm>();
  context.readers.forEach((reader, segment) => {
    const cursor = reader?.terms();
    if (cursor === undefined) return;
    walkTerms(reader!, cursor, automaton, context.deadline, length => {
      const term = cursor.text();
      let found = terms.get(term);
      if (found === undefined) {
        const edits = automaton.distance(length);
        const likeness = edits === 0 ? 1 : 1 - edits / Math.min(length, wordLength);
        terms.set(term, (found = { term, edits, likeness, entries: [], docFreq: 0 }));
      }
      found.entries[segment] = copyEntry(cursor);
      found.docFreq += context.docFreq(segment, cursor);
    });
  });
  return [...terms.values()]
    .filter(found => found.docFreq > 0)
    .sort((a, b) => b.likeness - a.likeness || compareTerms(a.term, b.term))
    .slice(0, MAX_FUZZY_TERMS);
}
