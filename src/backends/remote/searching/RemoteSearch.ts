import { JointSchema } from '../../../engine/collecting/JointSchema.js';
import { analyzeQuery } from '../../../engine/planning/analyzeQuery.js';
import type { TermLevelQuery } from '../../../engine/planning/TermLevelQuery.js';
import type { IndexSearchOptions } from '../../../engine/search.js';
import type { Query } from '../../../query/Query.js';
import type { MatchingKeys, SearchTarget } from '../../SearchBackend.js';
import { embeddedBackend } from '../../embedded.js';
import { every, type Clause } from '../Clause.js';
import type { ServerErrors } from '../errors.js';
import { idOf } from '../layout.js';
import type { RemoteIndex } from '../RemoteIndex.js';
import { IS_LIVE, type RemoteView } from '../RemoteView.js';
import type { Selected, Selection, Tally } from '../Server.js';
import { Lowering } from './Lowering.js';

const MAX_TIME_LIMIT = 2 ** 30;
const COUNTS_PER_REQUEST = 250;

/** What a query matches in some indexes on a server, and in their overlays. Making it checks the query. */
export class RemoteSearch {
  readonly schema: JointSchema;
  readonly views: readonly RemoteView[];
  /** The targets for the embedded engine, when any overlay holds an edit. */
  readonly overlays: readonly SearchTarget[] | undefined;
  private readonly analyzed: readonly (readonly TermLevelQuery[])[];

  constructor(
    private readonly targets: readonly SearchTarget[],
    readonly query: string | Query,
    readonly options: IndexSearchOptions,
    readonly errors: ServerErrors,
  ) {
    const views = (this.views = targets.map(({ view }) => view as RemoteView));
    this.schema = new JointSchema(views.map(view => view.schema));
    this.analyzed = targets.map(({ restriction }, origin) => {
      const given = options.within === undefined ? [query] : [query, options.within];
      const all = given.map(one => this.analyze(one, origin));
      return restriction?.filter ? [...all, analyzeQuery(restriction.filter, views[origin].schema, {})] : all;
    });
    if (views.some(view => view.edits.size > 0)) {
      this.overlays = targets.map((target, origin) => ({ ...target, view: views[origin].overlay }));
    }
  }

  /** Runs `work` on each index that the server has, with what the search matches there. */
  eachIndex<Result>(work: (index: RemoteIndex, matches: Clause, origin: number) => Promise<Result>) {
    return Promise.all(
      this.views.map(async ({ index }, origin) => index && work(index, await this.matches(index, origin), origin)),
    );
  }

  select(index: RemoteIndex, selection: Selection): Promise<Selected> {
    const { timeout, signal } = this.options;
    const timeLimit = timeout === undefined ? undefined : Math.max(1, Math.min(Math.ceil(timeout), MAX_TIME_LIMIT));
    return index.select({ ...selection, timeLimit }, signal);
  }

  async matchingKeys(): Promise<MatchingKeys[]> {
    const { overlays, query, options } = this;
    const edited = overlays && (await embeddedBackend.matchingKeys(overlays, query, options));
    const remote = await this.eachIndex(async (index, matches) => ({
      pages: () => index.keys(matches, options.signal),
      ...(await this.select(index, { query: matches, size: 0, withTotal: true })),
    }));
    return remote.map((part, origin) => ({
      count: (part?.total ?? 0) + (edited?.[origin].count ?? 0),
      timedOut: Boolean(part?.timedOut || edited?.[origin].timedOut),
      async keys() {
        const keys = (await edited?.[origin].keys()) ?? [];
        for await (const page of part?.pages() ?? []) keys.push(...page);
        return keys;
      },
    }));
  }

  /** How many of the matches each query matches too. */
  async countEach(queries: readonly (string | Query)[]): Promise<number[]> {
    const { overlays, options } = this;
    const counts = overlays ? await embeddedBackend.countEach!(overlays, queries, options) : queries.map(() => 0);
    await this.eachIndex(async (index, matches, origin) => {
      const lowering = new Lowering(index, options.signal);
      for (let start = 0; start < queries.length; start += COUNTS_PER_REQUEST) {
        const tallies: Tally[] = [];
        for (const query of queries.slice(start, start + COUNTS_PER_REQUEST)) {
          tallies.push({ kind: 'count', filter: await lowering.lower(this.analyze(query, origin)) });
        }
        // No time limit: a count cannot say that it is incomplete.
        const selected = await index.select({ query: matches, size: 0, tallies }, options.signal);
        selected.tallies.forEach(({ count }, i) => (counts[start + i] += count));
      }
    });
    return counts;
  }

  private analyze(query: string | Query, origin: number): TermLevelQuery {
    return analyzeQuery(query, this.schema.widened(origin), this.schema.optionsFor(origin, this.options));
  }

  private async matches(index: RemoteIndex, origin: number): Promise<Clause> {
    const lowering = new Lowering(index, this.options.signal);
    const [query, ...narrowing] = await Promise.all(this.analyzed[origin].map(one => lowering.lower(one)));
    const { only, except } = this.targets[origin].restriction ?? {};
    const ids = (keys?: readonly string[]): Clause[] => (keys ? [{ kind: 'ids', ids: keys.map(idOf) }] : []);
    const visible = every([this.views[origin].unedited(IS_LIVE), ...narrowing, ...ids(only)], ids(except));
    return { kind: 'bool', must: [query], filter: [visible] };
  }
}
