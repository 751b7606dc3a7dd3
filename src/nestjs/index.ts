export { getSearchServiceToken, SearchModule, type SearchModuleOptions } from './SearchModule.js';
