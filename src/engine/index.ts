export { SearchError, type SearchErrorCode } from '../errors.js';
export { parseQuery } from '../query/parseQuery.js';
export { q } from '../query/q.js';
export type { Query } from '../query/Query.js';
export { fileStorage, type FileStorageOptions } from '../storage/fileStorage.js';
export { memoryStorage } from '../storage/memoryStorage.js';
export type { IndexReport } from './checking/checkIndex.js';
export type { IndexHit, IndexSearchOptions, IndexSearchResult } from './search.js';
export { SearchIndex, type SearchIndexOptions } from './SearchIndex.js';
