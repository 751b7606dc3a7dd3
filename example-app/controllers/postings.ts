import type { EntityManager } from '@mikro-orm/sqlite';
import { Router, type RequestHandler } from 'express';
import { Posting } from '../entities/Posting.js';
import { readChanges, readPosting } from '../readPosting.js';

/** Ordinary MikroORM code: nothing here knows of the index. */
export function postingsController(em: EntityManager): Router {
  const edit: RequestHandler<{ id: string }> = async (request, response) => {
    const posting = await em.findOneOrFail(Posting, request.params.id);
    em.assign(posting, { ...readChanges(request.body), id: posting.id });
    await em.flush();
    response.json(posting);
  };

  return Router()
    .post('/', async (request, response) => {
      const posting = em.create(Posting, readPosting(request.body), { partial: true });
      await em.flush();
      response.status(201).json(posting);
    })
    .get('/:id', async (request, response) => {
      response.json(await em.findOneOrFail(Posting, request.params.id));
    })
    .patch('/:id', edit)
    .put('/:id', edit)
    .delete('/:id', async (request, response) => {
      await em.remove(await em.findOneOrFail(Posting, request.params.id)).flush();
      response.status(204).end();
    });
}
