import type { QueryOptions } from '../../query/options.js';
import type { Query } from '../../query/Query.js';
import type { IndexSchema } from '../IndexSchema.js';
import { Deadline } from '../matching/Deadline.js';
import type { Matcher } from '../matching/Matcher.js';
import { TimedMatcher } from '../matching/TimedMatcher.js';
import type { LiveSegment } from '../segments/LiveSegment.js';
import { analyzeQuery } from './analyzeQuery.js';
import type { Explanation } from './Explanation.js';
import type { Plan, ScoringPlan } from './Plan.js';
import { planQuery } from './planQuery.js';

/** All that collecting needs to know of a query. */
export interface PreparedQuery extends Plan {
  /** Whether its matchers have stopped early. Read it after collecting. */
  readonly timedOut?: boolean;
  /** Present when the options ask for explanations. `doc` must match. */
  explain?(segment: number, doc: number): Explanation;
  /** Whether `scores` may be used. It ignores the time limit, and one score can cost a pass over the segment. */
  readonly canScoreLater: boolean;
  /** The scores of some matches, which are in rising order. */
  scores(segment: number, docs: readonly number[]): number[];
}

export function prepareQuery(
  schema: IndexSchema,
  segments: readonly LiveSegment[],
  query: string | Query,
  options: QueryOptions,
): PreparedQuery {
  const analyzed = analyzeQuery(query, schema, options);
  const { timeout, signal } = options;
  const deadline = timeout === undefined && signal === undefined ? Deadline.NONE : new Deadline(timeout, signal);
  const plan = deadline.within(() => planQuery(analyzed, segments, options, deadline), undefined);
  return new LimitedQuery(plan, deadline, options.explain === true);
}

/** A plan under a deadline. There is no plan when the time ran out before it was made. */
class LimitedQuery implements PreparedQuery {
  readonly count: Plan['count'];
  readonly explain: PreparedQuery['explain'];

  constructor(
    private readonly plan: ScoringPlan | undefined,
    private readonly deadline: Deadline,
    explains: boolean,
  ) {
    this.count = plan?.count && (segment => plan.count!(segment));
    this.explain = explains ? (segment, doc) => deadline.suspended(() => plan!.explain(segment, doc)!) : undefined;
  }

  get timedOut(): boolean {
    return this.deadline.passed;
  }

  get canScoreLater(): boolean {
    // A plan that knows its count is one term or every document, and leaps straight to a match.
    return !this.deadline.isTimed || this.count !== undefined;
  }

  part(): Plan | undefined {
    // Under a time limit, work that finds no hits might be all that gets done.
    return this.deadline.isTimed ? undefined : this.plan?.part?.();
  }

  scores(segment: number, docs: readonly number[]): number[] {
    return this.deadline.suspended(() => {
      const matcher = this.plan!.matcher(segment)!;
      return docs.map(doc => (matcher.advance(doc), matcher.score()));
    });
  }

  matcher(segment: number): Matcher | undefined {
    const { plan, deadline } = this;
    const matcher = deadline.within(() => plan?.matcher(segment), undefined);
    return matcher && deadline.isTimed ? new TimedMatcher(matcher, deadline) : matcher;
  }
}
