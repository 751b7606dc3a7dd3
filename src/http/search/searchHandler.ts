import type { SearchService } from '../../service/SearchService.js';
import type { Untyped } from '../../service/types.js';
import { httpHandler, type HttpHandler, type HttpRequest } from '../exchange.js';
import { Answerer } from './Answerer.js';
import type { SearchHandlerOptions } from './options.js';
import { readRequest } from './readRequest.js';
import { SearchPage } from './SearchPage.js';
import { Settings } from './Settings.js';

/**
 * A search endpoint that answers browsers with a page and other clients with JSON.
 *
 * ```ts
 * app.get('/search', searchHandler(searchService, { entity: Item, properties: ['id', 'subject', 'status'] }));
 * ```
 */
export function searchHandler<T extends object = Untyped, Request extends HttpRequest = HttpRequest>(
  searchService: SearchService,
  options: SearchHandlerOptions<T, Request>,
): HttpHandler<Request> {
  const settings = new Settings(searchService, options as SearchHandlerOptions);
  return httpHandler<Request>(['GET'], async exchange => {
    const request = readRequest(exchange, settings);
    const answerer = new Answerer(settings, request, await options.where?.(exchange.request));
    if (exchange.parameters.has('suggest')) {
      return exchange.sendJson({ suggestions: await answerer.suggestions(exchange.text('suggest') ?? '') });
    }
    const answer = await answerer.answer();
    if (!exchange.wantsHtml) return exchange.sendJson(answer);
    const navigation = options.navigation?.(request.text, exchange.request) ?? {};
    exchange.sendPage(new SearchPage(settings, exchange.parameters, request, answer).render(navigation));
  });
}
