import type { Matcher } from '../matching/Matcher.js';
import type { Explanation } from './Explanation.js';

/** A query with its terms looked up and weighed. Segments are named by their index in the list that was planned. */
export interface Plan {
  /** A fresh matcher, or undefined when nothing in the segment can match. */
  matcher(segment: number): Matcher | undefined;
  /** The number of live matches, for plans that know it without matching. */
  count?(segment: number): number;
  /** A much cheaper plan for some of the matches, which scores none of them higher. */
  part?(): Plan | undefined;
}

/** The plan of one node of a query. */
export interface ScoringPlan extends Plan {
  /** No document of any segment scores more. */
  readonly ceiling: number;
  /** How many postings it reads, for a word or a choice of words. */
  readonly postingCount?: number;
  /** Undefined when the document does not match. */
  explain(segment: number, doc: number): Explanation | undefined;
}

export function scoreOf(plan: Plan, segment: number, doc: number): number | undefined {
  const matcher = plan.matcher(segment);
  return matcher?.advance(doc) === doc ? matcher.score() : undefined;
}
