import type { EntityManager } from '@mikro-orm/sqlite';
import { Router, type Request, type RequestHandler, type Response } from 'express';
import type { SearchService } from 'mikro-orm-searchable';
import { changePostings } from '../changePostings.js';
import { Posting } from '../entities/Posting.js';
import { readChanges, readPosting } from '../readPosting.js';
import { linkTo, postingForm, postingPage } from '../views/postings.js';

export const isBrowser = (request: Request) => request.accepts('json', 'html') === 'html';

/** Pages for browsers, JSON for other clients. No write here knows of the index. */
export function postingsController(em: EntityManager, searchService: SearchService): Router {
  const find = (id: string) => em.findOneOrFail(Posting, id, { populate: ['tags'] });
  const saved = (response: Response, posting: Posting) =>
    isBrowser(response.req) ? response.redirect(303, linkTo(posting)) : response.json(posting);

  const edit: RequestHandler<{ id: string }> = async (request, response) => {
    const posting = await find(request.params.id);
    await changePostings(em, [[posting, { ...readChanges(request.body), id: posting.id }]]);
    saved(response, posting);
  };

  const remove: RequestHandler<{ id: string }> = async (request, response) => {
    await em.remove(await find(request.params.id)).flush();
    if (isBrowser(request)) response.redirect(303, '/search');
    else response.status(204).end();
  };

  return Router()
    .get('/new', (request, response, next) => (isBrowser(request) ? response.send(postingForm()) : next()))
    .post('/', async (request, response) => {
      const posting = new Posting();
      await changePostings(em, [[posting, readPosting(request.body)]]);
      saved(response.status(201), posting);
    })
    .get('/:id', async (request, response) => {
      const posting = await find(request.params.id);
      if (!isBrowser(request)) return void response.json(posting);
      const similar = await searchService.similar(posting, { limit: 5 });
      response.send(postingPage(posting, similar.results));
    })
    .get('/:id/edit', async (request, response) => response.send(postingForm(await find(request.params.id))))
    .post('/:id', edit)
    .patch('/:id', edit)
    .put('/:id', edit)
    .post('/:id/delete', remove)
    .delete('/:id', remove);
}
