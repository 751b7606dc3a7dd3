import type { EntitySchema, ExpandProperty, FilterQuery, FindOptions, Loaded, Primary, Scalar } from '@mikro-orm/core';
import type { DistanceOrder, SortDirection } from '../engine/collecting/order.js';
import type { IndexHit, IndexSearchOptions, IndexSearchResult } from '../engine/search.js';
import type { PropertyPath, Untyped } from '../mapping/options.js';
import type { QueryOptions } from '../query/options.js';

// The parts of these options that the front ends name.
export type { DateInterval, FacetBucket, FacetRange } from '../engine/facets/options.js';
export type { Untyped };

/** Tells the compiler of fields that are named unlike any property: `[SearchFieldNames]?: 'titleExact' | 'all'`. */
export const SearchFieldNames = Symbol('SearchFieldNames');

type DeclaredName<T> = T extends { [SearchFieldNames]?: infer Names } ? Names & string : never;

/** What can follow a relation's or an embeddable's name. Checking deeper would multiply with each relation. */
type EmbeddedName<Target> = Target extends Scalar ? never : PropertyPath<Target> | DeclaredName<Target>;

type DottedName<T> = { [Key in keyof T & string]: `${Key}.${EmbeddedName<ExpandProperty<T[Key]>>}` }[keyof T & string];

/** The names that can be fields of an entity; of a union, of any of its members. Two parts of a path are checked. */
export type SearchFieldName<T> = T extends unknown ? (keyof T & string) | DottedName<T> | DeclaredName<T> : never;

/** The union of the entities in a list of classes or schemas. */
export type EntityOf<Name> = Name extends { prototype: infer T extends object }
  ? T
  : Name extends EntitySchema<infer T extends object, Untyped>
    ? T
    : never;

export type LoadedEach<T, Hint extends string> = T extends unknown ? Loaded<T, Hint> : never;

/** Which rows a caller may see. Each option means what it means in `em.find`. */
export interface ConditionOptions<T> extends Pick<FindOptions<T>, 'filters' | 'schema'> {
  where?: FilterQuery<T>;
}

/** Options of `count`. */
export interface CountOptions<T extends object>
  extends QueryOptions<SearchFieldName<T>>, Pick<IndexSearchOptions, 'within' | 'concept'>, ConditionOptions<T> {}

type OrderMap<T> = {
  readonly [Field in SearchFieldName<T> | '$score' | '$key']?: SortDirection | DistanceOrder | NestedOrder;
};

interface NestedOrder {
  readonly [property: string]: SortDirection | DistanceOrder | NestedOrder;
}

/** Options of `search`. `Hint` is inferred from `populate`. */
export interface SearchOptions<T extends object, Hint extends string = never>
  extends
    Omit<IndexSearchOptions<SearchFieldName<T>>, 'orderBy'>,
    ConditionOptions<T>,
    Pick<FindOptions<T, Hint>, 'populate'> {
  /** Fields, the primary key or `$score`. Default: by relevance. Ties break by key. */
  orderBy?: OrderMap<T> | readonly OrderMap<T>[];
  /** `false` returns hits with no entities. */
  hydrate?: boolean;
}

/** One match. `Entity` is undefined with `hydrate: false`. */
export interface SearchHit<T, Entity = T> extends Omit<IndexHit, 'key'> {
  entity: Entity;
  /** The class name of the searched entity that it belongs to. */
  entityName: string;
  /** The primary key; a tuple for a composite one. */
  key: Primary<T>;
}

/** One page of a search. `Entity` is undefined with `hydrate: false`. */
export interface SearchResult<T, Entity = T> extends Omit<IndexSearchResult<SearchFieldName<T>>, 'hits'> {
  /** Managed entities of the caller's entity manager, in the order of the hits. */
  results: Exclude<Entity, undefined>[];
  hits: SearchHit<T, Entity>[];
}

/** Options of the upkeep methods. */
export interface UpkeepOptions {
  /** The database schema, as in `em.find`. Default: the entity manager's. */
  schema?: string;
}

/** Options of `reindex`. */
export interface ReindexOptions extends UpkeepOptions {
  /** Called after each batch of rows. */
  onProgress?: (progress: ReindexProgress) => void;
  /** Stops the rebuild; the old index stays. */
  signal?: AbortSignal;
}

/** How far the rebuild of one entity's index has come. */
export interface ReindexProgress {
  entityName: string;
  /** The rows read so far. */
  done: number;
  /** The rows that there were at the start. */
  total: number;
}

/** Options of `verify`. */
export interface VerifyOptions extends UpkeepOptions {
  /** Re-indexes the rows that differ, and no others. */
  repair?: boolean;
  signal?: AbortSignal;
}

/** Names a row. */
export interface RowReference {
  entityName: string;
  key: unknown;
}

/** How an index differed from the database. */
export interface VerifyReport {
  /** Rows that the index lacks. */
  missing: RowReference[];
  /** Rows that the index holds in an older state. */
  stale: RowReference[];
  /** Rows that only the index still holds. */
  orphaned: RowReference[];
}

/** The result of `stats`. */
export interface SearchStats {
  /** The journal rows that some index has yet to checkpoint. */
  journalRows: number;
  indexes: IndexStats[];
}

/** The size and the failed rows of one entity's index. */
export interface IndexStats {
  entityName: string;
  /** The rows that a search can find. */
  documents: number;
  bytes: number;
  segments: readonly { readonly documents: number; readonly deleted: number; readonly bytes: number }[];
  /** The rows that could not be indexed. */
  failed: (RowReference & { message: string })[];
}
