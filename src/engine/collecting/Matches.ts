import type { QueryOptions } from '../../query/options.js';
import type { Query } from '../../query/Query.js';
import type { BitSet } from '../BitSet.js';
import type { IndexSchema } from '../IndexSchema.js';
import type { Matcher } from '../matching/Matcher.js';
import type { Explanation } from '../planning/Explanation.js';
import type { Plan } from '../planning/Plan.js';
import { prepareQuery, type PreparedQuery } from '../planning/prepareQuery.js';
import type { SegmentReader } from '../reader.js';
import type { LiveSegment } from '../segments/LiveSegment.js';
import type { JointSchema } from './JointSchema.js';
import { complement, hiddenDocs, matchSet, union, type Restriction } from './restriction.js';

/** An index to search, and the part of it that the caller may see. */
export interface Source {
  readonly schema: IndexSchema;
  readonly segments: readonly LiveSegment[];
  readonly restriction?: Restriction;
}

/** What a query matches in one segment, less what is hidden. */
export class SegmentMatches {
  readonly reader: SegmentReader;
  private set: BitSet | undefined = undefined;

  constructor(
    private readonly plan: PreparedQuery,
    private readonly index: number,
    readonly segment: LiveSegment,
    public hidden: BitSet | undefined,
  ) {
    this.reader = segment.reader;
  }

  /** Whether `count` costs much less than a pass over the matches. */
  get countsQuickly(): boolean {
    return this.set !== undefined || (this.plan.count !== undefined && this.hidden === this.segment.deleted);
  }

  /** Whether `scores` may be used. */
  get canScoreLater(): boolean {
    return this.plan.canScoreLater;
  }

  /** A fresh matcher. It knows nothing of `hidden`. */
  matcher(): Matcher | undefined {
    return this.plan.matcher(this.index);
  }

  /** `docs` are matches, in rising order. */
  scores(docs: readonly number[]): number[] {
    return this.plan.scores(this.index, docs);
  }

  /** Callers must not change the set. */
  docs(): BitSet {
    if (this.set === undefined) {
      this.set = matchSet(this.plan, this.index, this.reader);
      if (this.hidden) this.set.subtract(this.hidden);
    }
    return this.set;
  }

  count(): number {
    return this.plan.count && this.hidden === this.segment.deleted ? this.plan.count(this.index) : this.docs().count();
  }

  hide(docs: BitSet): void {
    this.hidden = union(docs.clone(), this.hidden);
    this.set?.subtract(docs);
  }

  explain(doc: number): Explanation | undefined {
    return this.plan.explain?.(this.index, doc);
  }
}

/** What a query matches in one index. */
export class Matches {
  readonly segments: readonly SegmentMatches[];
  private readonly plan: PreparedQuery;
  private readonly within: PreparedQuery | undefined;

  /** Each index is planned over the segments of all, so that a word weighs the same in each and scores compare. */
  constructor(
    sources: readonly Source[],
    readonly origin: number,
    joint: JointSchema,
    query: string | Query,
    options: QueryOptions & { within?: string | Query },
  ) {
    const { schema, segments, restriction } = sources[origin];
    const all = sources.length === 1 ? segments : segments.concat(...sources.toSpliced(origin, 1).map(s => s.segments));
    const widened = joint.widened(origin);
    const own = joint.optionsFor(origin, options);
    this.plan = prepareQuery(widened, all, query, own);
    this.within = options.within === undefined ? undefined : prepareQuery(widened, all, options.within, own);
    const hidden = hiddenDocs(schema, segments, restriction);
    this.segments = segments.map((segment, index) => {
      const matches = new SegmentMatches(this.plan, index, segment, hidden[index]);
      if (this.within) matches.hide(complement(matchSet(this.within, index, segment.reader)));
      return matches;
    });
  }

  /** See `Plan.part`. */
  part(): Plan | undefined {
    return this.plan.part?.();
  }

  /** Read it after collecting. */
  get timedOut(): boolean {
    return Boolean(this.plan.timedOut || this.within?.timedOut);
  }
}
