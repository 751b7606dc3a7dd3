import { fileURLToPath } from 'node:url';
import {
  NotFoundError,
  RequestContext,
  UniqueConstraintViolationException,
  type EntityManager,
} from '@mikro-orm/sqlite';
import express, { type ErrorRequestHandler, type Express, type Request, type RequestHandler } from 'express';
import { SearchError, type SearchService } from 'mikro-orm-searchable';
import { inspectorHandler } from 'mikro-orm-searchable/http';
import { alertsController } from './controllers/alerts.js';
import { discoveryController } from './controllers/discovery.js';
import { isBrowser, postingsController } from './controllers/postings.js';
import { searchController } from './controllers/search.js';
import { BadInput } from './readPosting.js';
import { html, page } from './views/page.js';

export async function createApp(em: EntityManager, searchService: SearchService): Promise<Express> {
  return express()
    .use(refuseOtherSites)
    .use(express.static(fileURLToPath(new URL('../../example-app/public', import.meta.url))))
    .use(express.json({ limit: '1mb' }), express.urlencoded({ limit: '1mb' }))
    .use((_request, _response, next) => RequestContext.create(em, next))
    .get('/', (_request, response) => response.redirect('/search'))
    .get('/search', await searchController(em, searchService))
    .use('/postings', postingsController(em, searchService))
    .use('/alerts', alertsController(em, searchService))
    .use(discoveryController(searchService))
    .use('/inspector', inspectorHandler(searchService, { authorize: isLocal }))
    .use(answerWithError);
}

/** The board has no accounts. With them, this would ask whether the user is an administrator. */
const isLocal = ({ ip, hostname }: Request) => ip === '127.0.0.1' && ['127.0.0.1', 'localhost'].includes(hostname);

/** A page of another site could otherwise make a visitor's browser post a form here. */
const refuseOtherSites: RequestHandler = ({ method, headers }, _response, next) => {
  const isOwn = method === 'GET' || (headers['sec-fetch-site'] ?? 'same-origin') === 'same-origin';
  next(isOwn ? undefined : Object.assign(new Error('Changes must come from this site'), { status: 403 }));
};

const answerWithError: ErrorRequestHandler = (error: Error & { status?: number }, request, response, _next) => {
  const answer = (status: number, message: string) =>
    void response
      .status(status)
      .send(isBrowser(request) ? page('That did not work', html`<p>${message}</p>`) : { error: message });
  const isBadSearch = error instanceof SearchError && ['INVALID_OPTION', 'LIMIT_EXCEEDED'].includes(error.code);
  if (error instanceof BadInput || isBadSearch) return answer(400, error.message);
  if (error instanceof NotFoundError) return answer(404, 'There is no such posting');
  if (error instanceof UniqueConstraintViolationException) return answer(409, 'A posting with this id exists');
  if (error.status && error.status < 500) return answer(error.status, error.message);
  console.error(error);
  answer(500, 'Something went wrong');
};
