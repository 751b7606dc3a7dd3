export type { HttpHandler, HttpRequest, HttpResponse } from './exchange.js';
