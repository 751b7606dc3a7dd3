import { SearchService } from './SearchService.js';

/** A service with an identity map of its own, and the filters, schema and transaction of the request's context. */
export function forkService(service: SearchService): SearchService {
  return new SearchService(service['em'].getContext(false).fork({ keepTransactionContext: true }));
}
