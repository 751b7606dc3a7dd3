import type { RequestHandler } from 'express';
import type { SearchService } from 'mikro-orm-searchable';
import { Posting } from '../entities/Posting.js';
import { BadInput } from '../readPosting.js';

export function searchController(searchService: SearchService): RequestHandler {
  return async (request, response) => {
    const { q = '', limit = '10', offset = '0' } = request.query;
    if (typeof q !== 'string') throw new BadInput('q must be given once');
    const { total, results } = await searchService.search(Posting, q, { limit: Number(limit), offset: Number(offset) });
    response.json({ total, results });
  };
}
