import type { EntityManager, EntityName, Loaded, Primary, Reference } from '@mikro-orm/core';
import type { Untyped } from '../mapping/options.js';
import type { Query } from '../query/Query.js';
import { contextOf } from '../sync/database/Database.js';
import { journalLength } from '../sync/journal/journal.js';
import { clusterResults, findSimilar } from './discovery/topics.js';
import type { ClusterOptions, SearchCluster, SimilarOptions, WordOptions } from './discovery/types.js';
import { correctQuery, findKeywords, suggestWords } from './discovery/words.js';
import { Inspector } from './inspection/Inspector.js';
import { Alerts } from './saved/alerts/Alerts.js';
import { SavedSearches } from './saved/SavedSearches.js';
import { Scope } from './Scope.js';
import { countEntities, searchEntities } from './searchEntities.js';
import { coordinatorOf } from './coordinatorOf.js';
import type {
  CountOptions,
  EntityOf,
  LoadedEach,
  ReindexOptions,
  SearchOptions,
  SearchResult,
  SearchStats,
  UpkeepOptions,
  VerifyOptions,
  VerifyReport,
} from './types.js';
import { checkUpkeepOptions, indexStats, markChanged, optimize, reindex, verify } from './upkeep.js';

/** Searches entities. Like a repository, it follows the request context and the current transaction. */
export class SearchService {
  /** Named searches per owner, and alerts of their new matches. */
  readonly savedSearches: SavedSearches;
  /** Looks into the indexes, for debugging. */
  readonly inspector: Inspector;

  constructor(private readonly em: EntityManager) {
    coordinatorOf(em);
    this.savedSearches = new SavedSearches(em);
    this.inspector = new Inspector(em);
  }

  /**
   * Finds entities by relevance. Given a list of entities, it ranks them together.
   *
   * ```ts
   * const { total, results } = await searchService.search(Item, 'timesheet', { populate: ['owner'] });
   * ```
   */
  search<T extends object>(
    entity: EntityName<T>,
    query: string | Query,
    options: SearchOptions<NoInfer<T>> & { hydrate: false },
  ): Promise<SearchResult<T, undefined>>;
  search<T extends object, Hint extends string = never>(
    entity: EntityName<T>,
    query: string | Query,
    options?: SearchOptions<NoInfer<T>, Hint>,
  ): Promise<SearchResult<T, Loaded<T, Hint>>>;
  search<Name extends EntityName<Untyped>>(
    entities: readonly Name[],
    query: string | Query,
    options: SearchOptions<EntityOf<Name>> & { hydrate: false },
  ): Promise<SearchResult<EntityOf<Name>, undefined>>;
  search<Name extends EntityName<Untyped>, Hint extends string = never>(
    entities: readonly Name[],
    query: string | Query,
    options?: SearchOptions<EntityOf<Name>, Hint>,
  ): Promise<SearchResult<EntityOf<Name>, LoadedEach<EntityOf<Name>, Hint>>>;
  search(entities: unknown, query: string | Query, options: object = {}): Promise<unknown> {
    return this.repairing(() => searchEntities(this.em, entities, query, options));
  }

  /** The `total` of the same search, without ranking or loading anything. */
  count<T extends object>(
    entity: EntityName<T>,
    query: string | Query,
    options?: CountOptions<NoInfer<T>>,
  ): Promise<number>;
  count<Name extends EntityName<Untyped>>(
    entities: readonly Name[],
    query: string | Query,
    options?: CountOptions<EntityOf<Name>>,
  ): Promise<number>;
  count(entities: unknown, query: string | Query, options: object = {}): Promise<number> {
    return this.repairing(() => countEntities(this.em, entities, query, options));
  }

  /** Completes a word or a phrase as it is typed: `'senior eng'` gives `['Senior Engineer', …]`. It is plain text. */
  suggest<Name extends EntityName<Untyped>>(
    entities: readonly Name[],
    text: string,
    options?: WordOptions<EntityOf<Name>>,
  ): Promise<string[]>;
  suggest<T extends object>(entity: EntityName<T>, text: string, options?: WordOptions<NoInfer<T>>): Promise<string[]>;
  suggest(entities: unknown, text: string, options: object = {}): Promise<string[]> {
    return this.repairing(() => suggestWords(this.em, entities, text, options));
  }

  /** The query with its mistyped words corrected. Undefined when none is, or no correction has results. */
  didYouMean<Name extends EntityName<Untyped>>(
    entities: readonly Name[],
    text: string,
    options?: CountOptions<EntityOf<Name>>,
  ): Promise<string | undefined>;
  didYouMean<T extends object>(
    entity: EntityName<T>,
    text: string,
    options?: CountOptions<NoInfer<T>>,
  ): Promise<string | undefined>;
  didYouMean(entities: unknown, text: string, options: object = {}): Promise<string | undefined> {
    return this.repairing(() => correctQuery(this.em, entities, text, options));
  }

  /** Searches for entities about the same things as this one, which is left out. */
  similar<T extends object>(
    entity: Reference<T> | T,
    options: SimilarOptions<NoInfer<T>> & { hydrate: false },
  ): Promise<SearchResult<T, undefined>>;
  similar<T extends object, Hint extends string = never>(
    entity: Reference<T> | T,
    options?: SimilarOptions<NoInfer<T>, Hint>,
  ): Promise<SearchResult<T, Loaded<T, Hint>>>;
  similar(entity: object, options: object = {}): Promise<unknown> {
    return this.repairing(() => findSimilar(this.em, entity, options));
  }

  /** The words that tell a text or an entity from the other rows, the most telling first. */
  keywords<T extends object>(
    entity: EntityName<T>,
    source: string | NoInfer<T> | Reference<NoInfer<T>>,
    options: WordOptions<NoInfer<T>> = {},
  ): Promise<string[]> {
    return this.repairing(() => findKeywords(this.em, entity, source, options));
  }

  /** Groups a search's best results by topic, the largest group first. */
  cluster<T extends object>(
    entity: EntityName<T>,
    query: string | Query,
    options: ClusterOptions<NoInfer<T>> & { hydrate: false },
  ): Promise<SearchCluster<T, undefined>[]>;
  cluster<T extends object, Hint extends string = never>(
    entity: EntityName<T>,
    query: string | Query,
    options?: ClusterOptions<NoInfer<T>, Hint>,
  ): Promise<SearchCluster<T, Loaded<T, Hint>>[]>;
  cluster<Name extends EntityName<Untyped>>(
    entities: readonly Name[],
    query: string | Query,
    options: ClusterOptions<EntityOf<Name>> & { hydrate: false },
  ): Promise<SearchCluster<EntityOf<Name>, undefined>[]>;
  cluster<Name extends EntityName<Untyped>, Hint extends string = never>(
    entities: readonly Name[],
    query: string | Query,
    options?: ClusterOptions<EntityOf<Name>, Hint>,
  ): Promise<SearchCluster<EntityOf<Name>, LoadedEach<EntityOf<Name>, Hint>>[]>;
  cluster(entities: unknown, query: string | Query, options: object = {}): Promise<unknown> {
    return this.repairing(() => clusterResults(this.em, entities, query, options));
  }

  /** Marks rows as changed, for writes that bypass the unit of work. Inside a transaction, it is part of it. */
  async index<T extends object>(
    entity: EntityName<T>,
    keys: Primary<NoInfer<T>> | NoInfer<T> | readonly (Primary<NoInfer<T>> | NoInfer<T>)[],
    options: UpkeepOptions = {},
  ): Promise<void> {
    checkUpkeepOptions(options);
    await markChanged(this.em.getContext(false), entity, keys, options);
  }

  /** Resolves when every index has caught up with the database, a pending rebuild and due alerts included. */
  async sync(options: UpkeepOptions = {}): Promise<void> {
    checkUpkeepOptions(options);
    for (const scope of this.scopes(undefined, options)) await this.repairing(() => scope.view('strong'));
    const em = this.em.getContext(false);
    if (!em.isInTransaction()) await Alerts.settle(coordinatorOf(em));
  }

  /** Rebuilds one entity's index, or all. The old index serves meanwhile, and no write is lost. */
  async reindex(entity?: EntityName<object>, options: ReindexOptions = {}): Promise<void> {
    checkUpkeepOptions(options, ['onProgress', 'signal']);
    for (const scope of this.scopes(entity, options)) await reindex(scope, options);
  }

  /** Compares one entity's index, or all, with the database, and lists what differed. */
  async verify(entity?: EntityName<object>, options: VerifyOptions = {}): Promise<VerifyReport> {
    checkUpkeepOptions(options, ['repair', 'signal']);
    const reports: VerifyReport[] = [];
    for (const scope of this.scopes(entity, options)) reports.push(await this.repairing(() => verify(scope, options)));
    const all = (kind: keyof VerifyReport) => reports.flatMap(report => report[kind]);
    return { missing: all('missing'), stale: all('stale'), orphaned: all('orphaned') };
  }

  /** Merges one entity's index, or all, into one segment without deleted documents. */
  async optimize(entity?: EntityName<object>, options: UpkeepOptions = {}): Promise<void> {
    checkUpkeepOptions(options);
    for (const scope of this.scopes(entity, options)) await this.repairing(() => optimize(scope));
  }

  /** Sizes and failed rows of every index, after catching up. */
  async stats(options: UpkeepOptions = {}): Promise<SearchStats> {
    checkUpkeepOptions(options);
    const indexes = [];
    for (const scope of this.scopes(undefined, options)) indexes.push(await this.repairing(() => indexStats(scope)));
    const database = coordinatorOf(this.em).context.database.within(contextOf(this.em.getContext(false)));
    return { journalRows: await journalLength(database), indexes };
  }

  /** Every method that reads an index goes through this. */
  private repairing<Result>(work: () => Promise<Result>): Promise<Result> {
    return coordinatorOf(this.em).repairing(work);
  }

  /** Without an entity: all that are searchable in the caller's schema. */
  private scopes(entity: unknown, { schema }: UpkeepOptions): Scope[] {
    const em = this.em.getContext(false);
    if (entity !== undefined) return [new Scope(em, entity, schema)];
    const inTenant = Boolean(schema ?? em.schema ?? em.config.getSchema(true));
    const metas = coordinatorOf(em).catalog.searchable.map(({ mapping }) => mapping.meta);
    return metas.filter(meta => inTenant || meta.root.schema !== '*').map(meta => new Scope(em, meta.class, schema));
  }
}
