export type { HttpHandler, HttpRequest, HttpResponse } from './exchange.js';
export type { SearchHandlerOptions } from './search/options.js';
export { searchHandler } from './search/searchHandler.js';
export { inspectorHandler, type InspectorHandlerOptions } from './inspector/inspectorHandler.js';
