import { NotFoundError, RequestContext, UniqueConstraintViolationException, type MikroORM } from '@mikro-orm/sqlite';
import express, { type ErrorRequestHandler, type Express } from 'express';
import { SearchError, SearchService } from 'mikro-orm-searchable';
import { postingsController } from './controllers/postings.js';
import { searchController } from './controllers/search.js';
import { BadInput } from './readPosting.js';

export function createApp(orm: MikroORM): Express {
  return express()
    .use(express.json({ limit: '1mb' }))
    .use((_request, _response, next) => RequestContext.create(orm.em, next))
    .get('/', (_request, response) => response.redirect('/search'))
    .get('/search', searchController(new SearchService(orm.em)))
    .use('/postings', postingsController(orm.em))
    .use(answerWithError);
}

const answerWithError: ErrorRequestHandler = (error: Error & { status?: number }, _request, response, _next) => {
  const answer = (status: number, message: string) => void response.status(status).json({ error: message });
  const isBadSearch = error instanceof SearchError && ['INVALID_OPTION', 'LIMIT_EXCEEDED'].includes(error.code);
  if (error instanceof BadInput || isBadSearch) return answer(400, error.message);
  if (error instanceof NotFoundError) return answer(404, 'There is no such posting');
  if (error instanceof UniqueConstraintViolationException) return answer(409, 'A posting with this id exists');
  if (error.status && error.status < 500) return answer(error.status, error.message);
  console.error(error);
  answer(500, 'Something went wrong');
};
