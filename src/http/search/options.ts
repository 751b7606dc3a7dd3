import type { EntityName, FilterQuery } from '@mikro-orm/core';
import type { GeoPoint } from '../../schema/terms.js';
import type { DateInterval, FacetRange, SearchFieldName, SearchOptions, Untyped } from '../../service/types.js';
import type { HttpRequest } from '../exchange.js';

/** The options of `search` that a handler passes on. */
export type PassedOption = 'syntax' | 'operator' | 'minimumShouldMatch' | 'fuzzy' | 'timeout';

export type HandlerFacet =
  | true
  | { limit: number }
  | { ranges: readonly (FacetRange & { name: string })[] }
  | { interval: DateInterval; timeZone?: string };

/** Options of `searchHandler`. Wherever one names a field, it must be among `properties`. */
export interface SearchHandlerOptions<T extends object = Untyped, Request = HttpRequest> extends Pick<
  SearchOptions<T>,
  PassedOption
> {
  /** One searchable entity, or several to rank together. */
  entity: EntityName<T> | readonly EntityName<Untyped>[];
  /** The search fields and scalar properties that are exposed. Nothing else leaves or can be searched. */
  properties: readonly SearchFieldName<T>[];
  /** The rows that this request may see. */
  where?: (request: Request) => FilterQuery<T> | undefined | Promise<FilterQuery<T> | undefined>;
  /** Where a result leads. A link that is not relative, HTTP or HTTPS is left out. */
  link?: (entity: T) => string | null | undefined;
  /** The fields to count and narrow by, or how to count each. */
  facets?: readonly SearchFieldName<T>[] | { readonly [Name in SearchFieldName<T>]?: HandlerFacet };
  /** The orders on offer beside relevance, by name: `{ Newest: { posted: 'desc' } }`. An empty query uses the first. */
  sorts?: Readonly<Record<string, { readonly [Name in SearchFieldName<T>]?: 'asc' | 'desc' }>>;
  /** The places that the page offers to search near, by name. It needs a geo field. */
  places?: Readonly<Record<string, GeoPoint>>;
  /** The fields that suggestions come from. Default: all the exposed text fields. */
  suggest?: readonly SearchFieldName<T>[];
  /** The most results that one request may ask for. Default: 100. */
  maxLimit?: number;
  /** The page's heading. Default: `'Search'`. */
  title?: string;
  /** What the page shows of a result, its heading first. Default: `properties`, headed by the first text field. */
  show?: readonly SearchFieldName<T>[];
  /** The text fields that are prose: a result shows a passage of one. Default: any whose value is long. */
  passages?: readonly SearchFieldName<T>[];
  /** What the page calls a property. Default: its name, in words. */
  labels?: { readonly [Name in SearchFieldName<T>]?: string };
  /** Links beside the page's heading, by label. */
  navigation?: (query: string, request: Request) => Readonly<Record<string, string>>;
}
