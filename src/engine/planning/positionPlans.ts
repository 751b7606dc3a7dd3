import { queryErrors } from '../../query/errors.js';
import { MAX_TERMS } from '../../query/limits.js';
import type { SpanQuery } from '../../query/Query.js';
import type { Bm25 } from '../matching/Bm25.js';
import type { Matcher } from '../matching/Matcher.js';
import { PhraseMatcher } from '../matching/PhraseMatcher.js';
import type { PhraseSlot } from '../matching/PlacesMatcher.js';
import { SloppyPhraseMatcher } from '../matching/SloppyPhraseMatcher.js';
import { SpanMatcher } from '../matching/SpanMatcher.js';
import { NarrowedSpans, NearSpans, OrSpans, spansWithout, TermSpans, type Spans } from '../matching/spans.js';
import { UnionPostings } from '../matching/UnionPostings.js';
import { copyEntry, type TermEntry } from '../reader.js';
import type { FieldContext } from './FieldContext.js';
import { scoreOf, type ScoringPlan } from './Plan.js';
import type { NodeOf, PhraseWord } from './TermLevelQuery.js';
import { visitPrefix } from './termSets.js';

/** A phrase weighs as much as its words together. */
export function planPhrase(leaf: NodeOf<'phrase'>, context: FieldContext): ScoringPlan {
  const words = leaf.words.map(word => findWord(word, context));
  const bm25 = context.bm25(leaf.boost * words.reduce((sum, { docFreq }) => sum + context.idf(docFreq), 0));
  return positionPlan(leaf, context, bm25, segment => {
    if (words.some(({ entries }) => entries[segment].length === 0)) return undefined;
    const slots = words.map(({ entries }, i): PhraseSlot => {
      const terms = entries[segment].map(entry => context.postings(segment, entry));
      return { postings: terms.length > 1 ? new UnionPostings(terms) : terms[0], offset: leaf.words[i].position };
    });
    const norms = context.norms(segment);
    return leaf.slop > 0
      ? new SloppyPhraseMatcher(slots, leaf.slop, norms, bm25)
      : new PhraseMatcher(slots, norms, bm25);
  });
}

/** A word's terms in each segment. It is taken to be as common as the commonest. */
function findWord({ terms, prefix }: PhraseWord, context: FieldContext) {
  const entries = context.readers.map((): TermEntry[] => []);
  let docFreq = 0;
  for (const term of terms) {
    if (prefix !== undefined && term.startsWith(prefix)) continue;
    const found = context.lookup(term);
    found.entries.forEach((entry, segment) => entry && entries[segment].push(entry));
    docFreq = Math.max(docFreq, found.docFreq);
  }
  if (prefix === undefined) return { entries, docFreq };

  const completions = new Map<string, number>();
  context.readers.forEach((reader, segment) => {
    const cursor = reader?.terms();
    if (cursor === undefined) return;
    visitPrefix(cursor, prefix, context.deadline, entry => {
      const term = cursor.text();
      const count = (completions.get(term) ?? 0) + context.docFreq(segment, entry);
      if (completions.set(term, count).size > MAX_TERMS) throw queryErrors.tooManyCompletions(prefix, MAX_TERMS);
      docFreq = Math.max(docFreq, count);
      entries[segment].push(copyEntry(entry));
    });
  });
  return { entries, docFreq };
}

type OpenSpans = (segment: number) => Spans | undefined;

/** A span weighs as much as the distinct terms that it includes. */
export function planSpan(leaf: NodeOf<'span'>, context: FieldContext): ScoringPlan {
  const docFreqs = new Map<string, number>();
  const open = prepareSpans(leaf.span, context, docFreqs);
  const idf = [...docFreqs.values()].reduce((sum, docFreq) => sum + (docFreq && context.idf(docFreq)), 0);
  const bm25 = context.bm25(leaf.boost * idf);
  return positionPlan(leaf, context, bm25, segment => {
    const spans = open(segment);
    return spans && new SpanMatcher(spans, context.norms(segment), bm25);
  });
}

function prepareSpans(span: SpanQuery, context: FieldContext, docFreqs: Map<string, number>): OpenSpans {
  switch (span.kind) {
    case 'spanTerm': {
      const { entries, docFreq } = context.lookup(span.value);
      docFreqs.set(span.value, docFreq);
      return segment => entries[segment] && new TermSpans(context.postings(segment, entries[segment]));
    }
    case 'spanOr':
    case 'spanNear': {
      const clauses = span.clauses.map(clause => prepareSpans(clause, context, docFreqs));
      return segment => {
        const opened = clauses.map(open => open(segment)).filter(spans => spans !== undefined);
        if (span.kind === 'spanNear' && opened.length < clauses.length) return undefined;
        if (opened.length < 2) return opened[0];
        return span.kind === 'spanOr'
          ? new OrSpans(opened)
          : new NearSpans(opened, span.slop ?? 0, span.inOrder ?? true);
      };
    }
    case 'spanNot': {
      const include = prepareSpans(span.include, context, docFreqs);
      const exclude = prepareSpans(span.exclude, context, new Map());
      return segment => {
        const [included, excluded] = [include(segment), exclude(segment)];
        return included && excluded ? spansWithout(included, excluded, span.pre ?? 0, span.post ?? 0) : included;
      };
    }
    case 'spanFirst': {
      const open = prepareSpans(span.query, context, docFreqs);
      return segment => {
        const spans = open(segment);
        return spans && new NarrowedSpans(spans, list => list.filter(({ end }) => end <= span.end));
      };
    }
  }
}

function positionPlan(
  leaf: NodeOf<'phrase' | 'span'>,
  context: FieldContext,
  bm25: Bm25,
  matcher: (segment: number) => Matcher | undefined,
): ScoringPlan {
  return {
    ceiling: bm25.scoreOfImpact(Infinity),
    matcher,
    explain(segment, doc) {
      const score = scoreOf(this, segment, doc);
      return score === undefined ? undefined : context.explain(leaf, bm25.weight, score, segment, doc);
    },
  };
}
