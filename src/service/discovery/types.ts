import type { CountOptions, SearchHit, SearchOptions } from '../types.js';

/** Options of `suggest` and `keywords`. */
export interface WordOptions<T extends object> extends CountOptions<T> {
  /** The most to return. Default: 10. */
  limit?: number;
}

/** Options of `similar`. */
export type SimilarOptions<T extends object, Hint extends string = never> = Omit<SearchOptions<T, Hint>, 'concept'>;

/** Options of `cluster`. */
export interface ClusterOptions<T extends object, Hint extends string = never> extends Omit<
  SearchOptions<T, Hint>,
  'limit' | 'facets' | 'facetStats' | 'total'
> {
  /** How many of the best results are grouped. Default: 100. */
  limit?: number;
  /** The most groups to make. Default: by the number of results, from 2 to 10. */
  clusters?: number;
}

/** Results about one topic. */
export interface SearchCluster<T, Entity = T> {
  /** A word or a short phrase from the results. Empty for a last group of those that fit no other. */
  label: string;
  /** The words that set it apart from the other groups. */
  keywords: string[];
  /** In the order of the search. */
  results: Exclude<Entity, undefined>[];
  hits: SearchHit<T, Entity>[];
}
