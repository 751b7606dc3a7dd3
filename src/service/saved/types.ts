import type { EntityManager, Primary } from '@mikro-orm/core';
import type { Untyped } from '../../mapping/options.js';
import { READING_OPTIONS } from '../../query/options.js';
import type { Query } from '../../query/Query.js';
import type { SearchOptions } from '../types.js';

/** The options of `search` that decide which rows match. */
export const DEFINING_OPTIONS = [...READING_OPTIONS, 'within', 'where', 'filters'] as const;

type DefiningOption = (typeof DEFINING_OPTIONS)[number];

/** Whose saved search it is. The number 7 and the string `'7'` are one owner. */
export type SavedSearchOwner = string | number | bigint;

/** Options of `savedSearches.save`. Each means what it means in `search`. */
export interface SaveSearchOptions<T extends object = Untyped> extends Pick<
  SearchOptions<T>,
  DefiningOption | 'orderBy' | 'schema'
> {
  /** `false` keeps a search only to run it: `onMatch` never hears of it. Default: `true`. */
  alerts?: boolean;
}

/** Options of `savedSearches.run`: those of `search` that leave the matches as they are. */
export type RunSavedSearchOptions<T extends object = Untyped, Hint extends string = never> = Omit<
  SearchOptions<T, Hint>,
  DefiningOption
>;

/** A search as it was saved. */
export interface SavedSearch {
  readonly owner: string;
  readonly name: string;
  /** The class name of the searched entity. */
  readonly entityName: string;
  readonly query: string | Query;
  /** As they were saved, with each active filter's parameters in `filters`. */
  readonly options: SaveSearchOptions;
  readonly savedAt: Date;
  /** Why it cannot run as things are, if it cannot. */
  readonly problem?: string;
}

/** A row has come to match a saved search. */
export interface SavedSearchMatch<T = Untyped> {
  /** The same whenever this alert is repeated, after a failure or a crash. */
  readonly id: string;
  readonly search: SavedSearch;
  /** The row as it is now, managed by `em`. */
  readonly entity: T;
  readonly key: Primary<T>;
  /** A fork for this call alone. */
  readonly em: EntityManager;
}

/** Options of `savedSearches.onMatch`. */
export interface OnMatchOptions {
  /** How often the handler is called for one alert before `onError` is told. Default: 5. */
  attempts?: number;
  /** Milliseconds before the second attempt; each later wait is twice as long. Default: 1000. */
  retryDelay?: number;
}
