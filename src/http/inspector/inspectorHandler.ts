import type { IncomingMessage } from 'node:http';
import { checkOptionNames, errors, SearchError, type SearchErrorCode } from '../../errors.js';
import type { SearchService } from '../../service/SearchService.js';
import { badParameter, HttpError, httpHandler, type HttpHandler, type HttpRequest } from '../exchange.js';
import { document } from './document.js';
import { inspectorPage } from './inspectorPage.js';
import { ACTIONS, Jobs } from './Jobs.js';
import { overview } from './overview.js';
import { problem } from './parts.js';
import { playground } from './playground.js';
import { queryConsole } from './queryConsole.js';
import { terms } from './terms.js';
import type { View, Visit } from './View.js';

/** Options of `inspectorHandler`. */
export interface InspectorHandlerOptions<Request = HttpRequest> {
  /** Asked about every request; only `true` lets it in. Whoever gets in can read every indexed row. */
  authorize: (request: Request) => boolean | Promise<boolean>;
}

const VIEWS: Record<string, View> = { overview, terms, document, analyzer: playground, query: queryConsole };

const STATUSES: Partial<Record<SearchErrorCode, number>> = {
  INVALID_OPTION: 400,
  INVALID_QUERY: 400,
  INVALID_VALUE: 400,
  QUERY_SYNTAX: 400,
  UNKNOWN_FIELD: 400,
  UNKNOWN_ANALYZER: 400,
  LIMIT_EXCEEDED: 400,
  UNSUPPORTED: 501,
};

/**
 * A page that looks into the indexes and keeps them up. It answers JSON to clients that do not ask for HTML.
 *
 * ```ts
 * app.use('/admin/search', inspectorHandler(searchService, { authorize: request => isAdmin(request) }));
 * ```
 */
export function inspectorHandler<Request extends HttpRequest = HttpRequest>(
  service: SearchService,
  options: InspectorHandlerOptions<Request>,
): HttpHandler<Request> {
  if (!service?.inspector) throw errors.invalidOption('searchService', 'a SearchService', service);
  const authorize = options?.authorize;
  if (typeof authorize !== 'function') {
    throw errors.invalidOption('authorize', 'a function that says whether a request may use the inspector', authorize);
  }
  checkOptionNames(options, ['authorize']);
  const jobs = new Jobs(service);

  return httpHandler<Request>(['GET', 'POST'], async exchange => {
    if ((await authorize(exchange.request)) !== true) throw new HttpError(403, 'You may not use the inspector.');
    if (exchange.method === 'POST' && !isSameOrigin(exchange.raw)) {
      throw new HttpError(403, "Changes need a POST from the inspector's own origin.");
    }
    const indexes = service.inspector.indexes();
    const names = indexes.map(index => index.entityName);
    const index = indexes[names.indexOf(exchange.choice('entity', names) ?? names[0])];
    if (!index) throw new HttpError(404, 'No entity is searchable. Add @Searchable() to one.');
    if (exchange.method === 'GET') return showView({ service, exchange, index, job: jobs.of(index) });

    const action = exchange.choice('action', ACTIONS);
    if (!action) throw badParameter('action', `must be in the URL, as one of ${ACTIONS.join(', ')}.`);
    const job = jobs.start(index, action);
    if (exchange.wantsHtml) exchange.redirect(new URLSearchParams({ entity: index.entityName }));
    else exchange.sendJson({ job }, 202);
  });
}

async function showView(live: Visit): Promise<void> {
  // The job may end at any moment, and all parts of a page must agree.
  const visit = { ...live, job: live.job && { ...live.job } };
  const { exchange, job } = visit;
  const name = exchange.choice('view', Object.keys(VIEWS)) ?? 'overview';
  const view = VIEWS[name];
  const headers: Record<string, string> = view === overview && job?.state === 'running' ? { refresh: '1' } : {};
  try {
    const facts = await view.facts(visit);
    if (exchange.wantsHtml)
      exchange.sendPage(inspectorPage(visit, VIEWS, name, view.render(facts, visit)), 200, headers);
    else exchange.sendJson(facts);
  } catch (error) {
    // What is wrong with an index is just what its inspector should say.
    const refusal = error instanceof SearchError ? new HttpError(STATUSES[error.code] ?? 500, error.message) : error;
    if (!(refusal instanceof HttpError) || !exchange.wantsHtml) throw refusal;
    exchange.sendPage(inspectorPage(visit, VIEWS, name, problem(refusal.message)), refusal.status);
  }
}

/** A browser's own verdict holds also behind a proxy that rewrites `Host`. Without one, `Origin` must name the host. */
function isSameOrigin({ headers }: IncomingMessage): boolean {
  const { origin = '', host = headers[':authority'], 'sec-fetch-site': site } = headers;
  if (site !== undefined) return site === 'same-origin';
  return URL.canParse(origin) && new URL(origin).host === host;
}
