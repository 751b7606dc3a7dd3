import type { SpanQuery } from '../../query/Query.js';
import { NearSpans, OrSpans, Spans, spansWithout, type Span } from '../matching/spans.js';
import type { NodeOf, TermLevelLeaf } from '../planning/TermLevelQuery.js';
import { termTest } from '../planning/termSets.js';
import { END } from '../reader.js';
import type { FieldTokens, Occurrence } from './FieldTokens.js';
import { Tally } from './Tally.js';

/** The tokens by which a leaf matches a field; none if it does not. */
export function occurrencesOf(leaf: TermLevelLeaf, tokens: FieldTokens): readonly Occurrence[] {
  switch (leaf.kind) {
    case 'term':
      return tokens.of(leaf.term);
    case 'phrase':
      return inPhrase(leaf, tokens);
    case 'span': {
      const { spans, inside } = findSpans(leaf.span, tokens);
      return inside(spans);
    }
    case 'exists':
      return tokens.where(() => true);
    default:
      return tokens.where(termTest(leaf));
  }
}

/** Each token says where the phrase would start. It matches where all its words agree on that, give or take the slop. */
function inPhrase({ words, slop }: NodeOf<'phrase'>, tokens: FieldTokens): Occurrence[] {
  const lists = words.map(({ terms, prefix }) =>
    prefix === undefined
      ? terms.flatMap(term => tokens.of(term))
      : tokens.where(term => term.startsWith(prefix) || terms.includes(term)),
  );
  if (lists.some(list => list.length === 0)) return [];
  const votes = lists
    .flatMap((list, word) => list.map(token => ({ token, word, start: token.position - words[word].position })))
    .sort((a, b) => a.start - b.start);
  const [seenWords, seenPositions] = [new Tally<number>(), new Tally<number>()];
  const found: Occurrence[] = [];
  for (let first = 0, end = 0, taken = 0; first < votes.length; first++) {
    for (; end < votes.length && votes[end].start <= votes[first].start + slop; end++) {
      seenWords.add(votes[end].word);
      seenPositions.add(votes[end].token.position);
    }
    // One position cannot serve two words.
    if (seenWords.size === words.length && seenPositions.size >= words.length) {
      for (taken = Math.max(taken, first); taken < end; taken++) found.push(votes[taken].token);
    }
    seenWords.remove(votes[first].word);
    seenPositions.remove(votes[first].token.position);
  }
  return found;
}

interface FoundSpans {
  readonly spans: Span[];
  /** The tokens that make up some of `spans`. */
  readonly inside: (chosen: readonly Span[]) => Occurrence[];
}

function findSpans(query: SpanQuery, tokens: FieldTokens): FoundSpans {
  switch (query.kind) {
    case 'spanTerm': {
      const all = tokens.of(query.value);
      const spans = all.map(({ position }) => ({ start: position, end: position + 1, slack: 0 }));
      const byPosition = new Map(all.map(token => [token.position, token]));
      return { spans, inside: chosen => chosen.map(({ start }) => byPosition.get(start)!) };
    }
    case 'spanOr':
    case 'spanNear': {
      const clauses = query.clauses.map(clause => findSpans(clause, tokens));
      const known = clauses.map(({ spans }) => new KnownSpans(spans));
      const joined =
        query.kind === 'spanOr' || known.length < 2
          ? new OrSpans(known)
          : new NearSpans(known, query.slop ?? 0, query.inOrder ?? true);
      const inside = (chosen: readonly Span[]) => clauses.flatMap(part => part.inside(covered(part.spans, chosen)));
      return { spans: allSpans(joined), inside };
    }
    case 'spanNot': {
      const { spans, inside } = findSpans(query.include, tokens);
      const excluded = new KnownSpans(findSpans(query.exclude, tokens).spans);
      const kept = spansWithout(new KnownSpans(spans), excluded, query.pre ?? 0, query.post ?? 0);
      return { spans: allSpans(kept), inside };
    }
    case 'spanFirst': {
      const { spans, inside } = findSpans(query.query, tokens);
      return { spans: spans.filter(({ end }) => end <= query.end), inside };
    }
  }
}

/** Those of `spans` that lie within one of `outer`. Both rise by their start. */
function covered(spans: readonly Span[], outer: readonly Span[]): Span[] {
  let next = 0;
  let reach = 0;
  return spans.filter(({ start, end }) => {
    for (; next < outer.length && outer[next].start <= start; next++) reach = Math.max(reach, outer[next].end);
    return end <= reach;
  });
}

function allSpans(spans: Spans): Span[] {
  return spans.next() === END ? [] : spans.list();
}

/** Lets the matchers' own span logic run on a single document. */
class KnownSpans extends Spans {
  readonly cost = 1;

  constructor(private readonly spans: Span[]) {
    super();
  }

  advance(target: number): number {
    return (this.doc = target === 0 ? 0 : END);
  }

  list(): Span[] {
    return this.spans;
  }
}
