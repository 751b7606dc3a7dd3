export { SearchError, type SearchErrorCode } from './errors.js';
export { defineSearchable, Searchable, SearchEmbedded, SearchField } from './mapping/decorators.js';
export type {
  SearchableDefinition,
  SearchableOptions,
  SearchEmbeddedOptions,
  SearchFieldOptions,
} from './mapping/options.js';
export { parseQuery } from './query/parseQuery.js';
export { q } from './query/q.js';
export type { Query } from './query/Query.js';
export type { SavedSearches } from './service/saved/SavedSearches.js';
export type {
  OnMatchOptions,
  RunSavedSearchOptions,
  SavedSearch,
  SavedSearchMatch,
  SaveSearchOptions,
} from './service/saved/types.js';
export { SearchExtension } from './service/SearchExtension.js';
export { SearchService } from './service/SearchService.js';
export {
  SearchFieldNames,
  type SearchHit,
  type SearchOptions,
  type SearchResult,
  type SearchStats,
  type VerifyReport,
} from './service/types.js';
export { fileStorage, type FileStorageOptions } from './storage/fileStorage.js';
export { memoryStorage } from './storage/memoryStorage.js';
export { databaseStorage } from './sync/database/databaseStorage.js';
export type { SearchExtensionOptions } from './sync/settings.js';
