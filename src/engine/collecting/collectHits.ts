import type { IndexSchema } from '../IndexSchema.js';
import { contenders } from './contenders.js';
import { countBefore } from './dictionaries.js';
import type { Matches, SegmentMatches } from './Matches.js';
import { BY_RELEVANCE, comparePositions, type Position, type SortClause } from './order.js';
import { sortRanks } from './sortRanks.js';
import { TopScores } from './TopScores.js';
import { TopSorted } from './TopSorted.js';

/** Scoring one match costs about as much as a set of bits does for this many documents. */
const DOCS_PER_SCORE = 512;

/** Which matches are wanted. */
export interface PageRequest {
  readonly order: readonly SortClause[];
  /** 0, or one more than the page holds. The last only shows that there are more, so it may be any later match. */
  readonly size: number;
  readonly after: Position | undefined;
  readonly withTotal: boolean;
}

export interface FoundDoc extends Position {
  readonly segment: SegmentMatches;
  readonly doc: number;
  readonly score: number;
}

export interface CollectedHits {
  readonly found: FoundDoc[];
  /** Of all matches, earlier pages' included. Meaningless unless it was asked for. */
  readonly total: number;
}

/** The first `size` matches past `after`, over all the indexes. */
export function collectHits(
  indexes: readonly Matches[],
  schemas: readonly IndexSchema[],
  request: PageRequest,
): CollectedHits {
  const { order, size, after, withTotal } = request;
  const found: FoundDoc[] = [];
  const page = after ? { ...request, after: rescored(after, order, indexes[after.origin]) } : request;
  let total = 0;
  for (const matches of indexes) {
    if (size === 0) for (const segment of withTotal ? matches.segments : []) total += segment.count();
    else if (order === BY_RELEVANCE) total += collectBest(matches, page, found);
    else total += collectSorted(matches, schemas[matches.origin], page, found);
  }
  if (order !== BY_RELEVANCE || indexes.length > 1) found.sort((a, b) => comparePositions(order, a, b)).splice(size);
  return { found, total };
}

function collectBest(matches: Matches, { size, after, withTotal }: PageRequest, into: FoundDoc[]): number {
  const { segments, origin } = matches;
  const floor = after ? -Infinity : floorOf(matches, size);
  const top = new TopScores(size - 1, floor, after?.values[0] as number | undefined);
  let total = 0;
  for (const segment of segments) {
    const matcher = segment.matcher();
    if (matcher === undefined) continue;
    const prune = !withTotal || segment.countsQuickly || matcher.fillsQuickly;
    top.startSegment(segment.reader, segment.hidden, prune, after && firstTiedAfter(after, segment, origin));
    matcher.collect(top);
    if (withTotal) total += top.pruned ? segment.count() : top.seen;
  }
  for (const { reader, doc, score } of top.sorted()) {
    const segment = segments.find(candidate => candidate.reader === reader)!;
    into.push({ values: [score], key: reader.key(doc), origin, segment, doc, score });
  }
  return total;
}

/**
 * A score that `size` matches are sure to reach. Without it, 'the' and 'of' are scored until enough documents with
 * the query's rare word have come by.
 */
function floorOf(matches: Matches, size: number): number {
  const part = matches.part();
  if (part === undefined) return -Infinity;
  const top = new TopScores(size);
  matches.segments.forEach(({ reader, hidden }, index) => {
    top.startSegment(reader, hidden, true);
    part.matcher(index)?.collect(top);
  });
  return top.sorted()[size - 1]?.score ?? -Infinity;
}

function collectSorted(
  { segments, origin }: Matches,
  schema: IndexSchema,
  { order, size, after }: PageRequest,
  into: FoundDoc[],
): number {
  const needsScores = order.some(clause => clause.by === 'score');
  let total = 0;
  for (const segment of segments) {
    const matcher = segment.matcher();
    if (matcher === undefined) continue;
    const clauses = order.map(clause => sortRanks(clause, schema, segment.reader));
    const start = after && {
      ranks: clauses.map((clause, i) => clause.rankOfValue(after.values[i])),
      doc: firstTiedAfter(after, segment, origin) - 1,
    };
    const top = new TopSorted(clauses, size, segment.hidden, start);
    if (needsScores || !segment.canScoreLater || matcher.cost < segment.reader.size / DOCS_PER_SCORE) {
      matcher.collect(top);
      total += top.seen;
    } else {
      const count = segment.count();
      total += count;
      const docs = contenders(segment.docs(), count, clauses[0].column, { size, after: start?.ranks[0] ?? -Infinity });
      for (let i = 0; i < docs.length; i++) top.collect(docs[i], 0);
      top.rescore(kept => segment.scores(kept));
    }
    for (const { ranks, doc, score } of top.sorted()) {
      const values = clauses.map((clause, i) => clause.valueAt(ranks[i]));
      into.push({ values, key: segment.reader.key(doc), origin, segment, doc, score });
    }
  }
  return total;
}

/** The first document that would follow `after` if their sort values were equal. */
function firstTiedAfter(after: Position, { reader }: SegmentMatches, origin: number): number {
  return countBefore(reader.size, doc => reader.key(doc), after.key, origin <= after.origin);
}

/**
 * Any write shifts every score, so a page that went on from the old one would repeat or skip whole runs of hits. It
 * goes on from what the cursor's document scores now: of its versions, the one nearest to the old score.
 */
function rescored(after: Position, order: readonly SortClause[], { segments }: Matches): Position {
  const at = order.findIndex(clause => clause.by === 'score');
  if (at < 0) return after;
  const scores = segments.flatMap(matches => {
    const doc = matches.reader.find(after.key);
    // What a forged cursor finds must not depend on a document that the caller may not see.
    if (doc < 0 || (matches.hidden !== matches.segment.deleted && matches.hidden?.has(doc))) return [];
    const matcher = matches.matcher();
    return matcher?.advance(doc) === doc ? [matcher.score()] : [];
  });
  const drift = (score: number) => Math.abs(score - (after.values[at] as number));
  const [nearest] = scores.sort((a, b) => drift(a) - drift(b));
  return nearest === undefined ? after : { ...after, values: after.values.with(at, nearest) };
}
