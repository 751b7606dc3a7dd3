import type { EntityManager } from '@mikro-orm/sqlite';
import type { Request } from 'express';
import type { SearchService } from 'mikro-orm-searchable';
import { searchHandler } from 'mikro-orm-searchable/http';
import { readChoice, SALARY_RANGES } from '../choice.js';
import { Posting } from '../entities/Posting.js';
import { navigation } from '../views/page.js';
import { linkTo } from '../views/postings.js';

const SHOWN = ['title', 'company', 'location', 'pay', 'posted', 'description', 'skills'] as const;
const COUNTED = ['sector', 'company.name', 'tags.name', 'yearlySalary'] as const;

/** The whole search page and its JSON: all that the app does is name what to expose. */
export async function searchController(em: EntityManager, searchService: SearchService) {
  // The places to search near are those that postings have at start-up.
  const located = await em
    .fork()
    .find(Posting, { location: { $ne: '' }, lat: { $ne: null }, lon: { $ne: null } }, { orderBy: { location: 'asc' } });

  return searchHandler(searchService, {
    entity: Posting,
    properties: ['id', ...SHOWN, ...COUNTED, 'category', 'salaryFrom', 'salaryTo', 'salaryFrequency', 'place'],
    facets: {
      sector: { limit: 6 },
      'company.name': { limit: 6 },
      'tags.name': { limit: 6 },
      yearlySalary: { ranges: SALARY_RANGES },
      posted: { interval: 'year' },
    },
    sorts: { Newest: { posted: 'desc' }, 'Best paid': { yearlySalary: 'desc' } },
    places: Object.fromEntries(located.map(posting => [posting.location, posting.place!])),
    suggest: ['title'],
    maxLimit: 10_000,
    link: linkTo,
    title: 'Job board',
    show: SHOWN,
    passages: ['description', 'skills'],
    labels: { 'company.name': 'Company', 'tags.name': 'Skill', yearlySalary: 'Starting salary, yearly' },
    navigation: (_query, request: Request) => navigation(readChoice(request.query)),
  });
}
