export { SearchError, type SearchErrorCode } from './errors.js';
export { defineSearchable, Searchable, SearchEmbedded, SearchField } from './mapping/decorators.js';
export type {
  SearchableDefinition,
  SearchableOptions,
  SearchEmbeddedOptions,
  SearchFieldOptions,
} from './mapping/options.js';
export { parseQuery, type ParseOptions } from './query/parseQuery.js';
export { q } from './query/q.js';
export type { Query, SpanQuery } from './query/Query.js';
export type { Inspector } from './service/inspection/Inspector.js';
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
  type CountOptions,
  type IndexStats,
  type ReindexOptions,
  type ReindexProgress,
  type RowReference,
  type SearchFieldName,
  type SearchHit,
  type SearchOptions,
  type SearchResult,
  type SearchStats,
  type UpkeepOptions,
  type VerifyOptions,
  type VerifyReport,
} from './service/types.js';
export { fileStorage, type FileStorageOptions } from './storage/fileStorage.js';
export { memoryStorage } from './storage/memoryStorage.js';
export type { Storage as SearchStorage } from './storage/Storage.js';
export type { Backend as SearchBackend } from './backends/remote/RemoteBackend.js';
export { databaseStorage, type DatabaseStorage } from './sync/database/databaseStorage.js';
export type { SearchExtensionOptions } from './sync/settings.js';
export type { AnalyzerDefinition, AnalyzerOption } from './analysis/definitions.js';
export type { FacetBucket, Facets, FacetStats } from './engine/facets/options.js';
export type { Explanation } from './engine/planning/Explanation.js';
export type { HighlightOptions } from './engine/highlighting/options.js';
export type { ClusterOptions, SearchCluster, SimilarOptions, WordOptions } from './service/discovery/types.js';
