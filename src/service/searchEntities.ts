import type { EntityManager } from '@mikro-orm/core';
import type { JointResult, MatchingKeys, SearchBackend, SearchTarget } from '../backends/SearchBackend.js';
import { conceptQuery, conceptText } from '../engine/concepts/conceptQuery.js';
import { run } from '../engine/concepts/steps.js';
import { highlightSettings } from '../engine/highlighting/options.js';
import { checkPaging, INDEX_SEARCH_OPTIONS, MAX_PAGE_DEPTH, type IndexSearchOptions } from '../engine/search.js';
import { checkOptionNames, errors } from '../errors.js';
import { checkQueryOptions, QUERY_OPTIONS } from '../query/options.js';
import type { Query } from '../query/Query.js';
import type { FindConditions } from './conditions/KeyFinder.js';
import { VisibleRows, without } from './conditions/VisibleRows.js';
import { Deadline } from './Deadline.js';
import { HitHighlighter } from './texts/HitHighlighter.js';
import { VisibleCorpus } from './texts/VisibleCorpus.js';
import { populateFor, scopesOf, toIndexOrder } from './entityOptions.js';
import { serviceErrors } from './errors.js';
import { reusingConditions } from './ormVersions.js';
import type { SearchResult } from './types.js';

export type AnySearchOptions = IndexSearchOptions & FindConditions & { hydrate?: boolean };

/** Works a query out from the rows that the caller may see. `except` are keys of the first entity to leave out. */
type QueryMaker = (
  corpus: VisibleCorpus,
  visible: readonly VisibleRows[],
) => Promise<{ query: Query; except?: string[] }>;

const CONDITION_OPTIONS = ['where', 'filters', 'schema'];
export const SEARCH_OPTIONS = [...INDEX_SEARCH_OPTIONS, ...CONDITION_OPTIONS, 'populate', 'hydrate'];
export const COUNT_OPTIONS = [...QUERY_OPTIONS, ...CONDITION_OPTIONS, 'within', 'concept'];

/** How often a page is refilled. Each time looks twice as far ahead, so only a race with deletes gets this far. */
const MAX_REFILLS = 12;
const FIRST_LOOKAHEAD = 1000;
const LEADING_FACTOR = 8;

/** Searches the indexes, and loads the page's entities in one `em.find` for each. */
export async function searchEntities(
  caller: EntityManager,
  entities: unknown,
  query: string | Query,
  options: AnySearchOptions,
  makeQuery?: QueryMaker,
): Promise<SearchResult<unknown>> {
  checkOptionNames(options, SEARCH_OPTIONS);
  const { where, filters, schema, populate, hydrate = true, highlight, ...rest } = options;
  if (typeof hydrate !== 'boolean') throw errors.invalidOption('hydrate', 'true or false', hydrate);
  checkPaging(rest);
  checkQueryOptions(rest);
  const highlighting = highlightSettings(highlight);
  const text = conceptText(query, rest.concept);
  if (text !== undefined) makeQuery ??= async corpus => ({ query: await run(conceptQuery(corpus, text)) });
  const deadline = new Deadline(options);
  // As in `em.count`, the global entity manager is refused even where nothing is loaded: it would be flushed.
  const scopes = scopesOf(caller.getContext(), entities, schema);
  scopes[0].coordinator.context.backend.checkOptions?.(rest);
  const indexOptions = { ...rest, orderBy: toIndexOrder(rest.orderBy, scopes) };
  return reusingConditions(async () => {
    const visible: VisibleRows[] = [];
    for (const scope of scopes) {
      const hints = populateFor(scope, scopes, populate);
      visible.push(await VisibleRows.of(scope, { where, filters, schema, populate: hints }));
    }
    const made = makeQuery && (await makeQuery(await VisibleCorpus.of(visible, rest, deadline), visible));
    const searched = made?.query ?? query;
    const highlighter = highlighting && new HitHighlighter(scopes, searched, rest, highlighting);
    return new EntitySearch(visible, searched, indexOptions, deadline).run(hydrate, highlighter, made?.except);
  });
}

export async function countEntities(
  caller: EntityManager,
  entities: unknown,
  query: string | Query,
  options: AnySearchOptions,
): Promise<number> {
  checkOptionNames(options, COUNT_OPTIONS);
  const { total, timedOut } = await searchEntities(caller, entities, query, { ...options, limit: 0, hydrate: false });
  if (timedOut) throw serviceErrors.countTimedOut(options.timeout!);
  return total;
}

/** One search, from the wait for its indexes to a full page. */
class EntitySearch {
  private readonly backend: SearchBackend;
  private targets: SearchTarget[] = [];
  private timedOut = false;

  constructor(
    private readonly visible: readonly VisibleRows[],
    private readonly query: string | Query,
    private readonly options: IndexSearchOptions,
    private readonly deadline: Deadline,
  ) {
    this.backend = visible[0].scope.coordinator.context.backend;
  }

  async run(hydrate: boolean, highlighter?: HitHighlighter, except?: string[]): Promise<SearchResult<unknown>> {
    for (const { scope } of this.visible) this.targets.push({ view: await this.deadline.view(scope) });
    await this.restrict();
    if (except) this.hide(0, except);
    const { page, entities } = await this.fullPage(hydrate);
    if (highlighter) await highlighter.highlight(page, entities);
    return this.toResult(page, entities);
  }

  private async fullPage(hydrate: boolean): Promise<{ page: JointResult; entities?: Map<string, object>[] }> {
    for (let refills = 0; ; refills++) {
      const page = await this.search(this.options);
      if (!hydrate) return { page };
      const keys = this.keysByOrigin(page);
      const entities: Map<string, object>[] = [];
      for (const [origin, rows] of this.visible.entries()) entities.push(await rows.load(keys[origin]));
      this.deadline.checkSignal();
      const lost = keys.map((some, origin) => some.filter(key => !entities[origin].has(key)));
      if (refills === MAX_REFILLS || lost.every(some => some.length === 0)) return { page, entities };
      await this.exclude(lost, FIRST_LOOKAHEAD * 2 ** refills);
    }
  }

  private async restrict(): Promise<void> {
    const { backend, targets, query, options, deadline } = this;
    let matches: MatchingKeys[] | undefined;
    const restricted: SearchTarget[] = [];
    for (const [origin, rows] of this.visible.entries()) {
      const restriction = await rows.restriction({
        all: async () => {
          matches ??= await backend.matchingKeys(targets, query, deadline.limit(options));
          this.timedOut ||= matches[origin].timedOut;
          return matches[origin];
        },
        leading: () => this.leadingKeys(rows),
      });
      restricted.push({ ...targets[origin], restriction });
    }
    this.targets = restricted;
  }

  /** When nothing is counted, the first few matches will do if enough of them may be seen. */
  private async leadingKeys(rows: VisibleRows): Promise<string[] | undefined> {
    const { facets, facetStats, after } = this.options;
    const { limit, offset, withTotal } = checkPaging(this.options);
    const depth = (offset + limit + 1) * LEADING_FACTOR;
    // A cursor's own document is not among the keys, and the page's start depends on whether it may be seen.
    const isPlainPage = !withTotal && !facets && !facetStats && !after && this.visible.length === 1;
    if (!isPlainPage || depth > MAX_PAGE_DEPTH) return undefined;
    const { hits, cursor, timedOut } = await this.firstHits(depth);
    this.timedOut ||= timedOut;
    const keys = await rows.among(hits.map(hit => hit.key));
    return cursor === undefined || new Set(keys).size > (offset + limit) * 2 ? keys : undefined;
  }

  /** Where one row is gone, others often are, and the total should not count them either. */
  private async exclude(lost: readonly string[][], lookahead: number): Promise<void> {
    const { limit, offset } = checkPaging(this.options);
    const depth = Math.min(offset + limit + lookahead, MAX_PAGE_DEPTH);
    const nearby = this.keysByOrigin(await this.firstHits(depth));
    for (const [origin, rows] of this.visible.entries()) {
      if (lost[origin].length === 0) continue;
      const gone = [...new Set([...lost[origin], ...without(nearby[origin], await rows.among(nearby[origin]))])];
      await rows.heal(gone);
      this.hide(origin, gone);
    }
  }

  private hide(origin: number, keys: readonly string[]): void {
    const { view, restriction } = this.targets[origin];
    this.targets[origin] = { view, restriction: { ...restriction, except: keys.concat(restriction?.except ?? []) } };
  }

  private firstHits(limit: number): Promise<JointResult> {
    return this.search({ ...this.options, offset: 0, limit, storedFields: [], explain: false });
  }

  private search(options: IndexSearchOptions): Promise<JointResult> {
    return this.backend.search(this.targets, this.query, this.deadline.limit(options));
  }

  private keysByOrigin({ hits, origins }: JointResult): string[][] {
    return this.visible.map((_, origin) => hits.filter((_, i) => origins[i] === origin).map(hit => hit.key));
  }

  private toResult(page: JointResult, entities: Map<string, object>[] | undefined): SearchResult<unknown> {
    const { origins, ...result } = page;
    const hits = page.hits.flatMap((hit, i) => {
      const { keys, meta } = this.visible[origins[i]].scope.mapping;
      const entity = entities?.[origins[i]].get(hit.key);
      if (entities && !entity) return [];
      return { ...hit, key: keys.primaryKeyOf(hit.key) as never, entityName: meta.className, entity };
    });
    const results = entities ? hits.map(hit => hit.entity) : [];
    return { ...result, results, hits, timedOut: page.timedOut || this.timedOut };
  }
}
