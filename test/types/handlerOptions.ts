// Compiled, never run: see types.test.ts. Each wrong call follows its right twin.
import { searchHandler } from '../../src/http/index.js';
import type { SearchService } from '../../src/index.js';

declare class Note {
  id: number;
  title: string;
}
declare const service: SearchService;
const base = { entity: Note, properties: ['title'] } as const;

searchHandler(service, { entity: Note, properties: ['title'] });
// @ts-expect-error No such field.
searchHandler(service, { entity: Note, properties: ['titel'] });
searchHandler(service, { ...base, facets: ['title'] });
// @ts-expect-error No such field.
searchHandler(service, { ...base, facets: ['titel'] });
searchHandler(service, { ...base, facets: { title: true } });
// @ts-expect-error No such field.
searchHandler(service, { ...base, facets: { titel: true } });
searchHandler(service, { ...base, sorts: { First: { title: 'asc' } } });
// @ts-expect-error No such field.
searchHandler(service, { ...base, sorts: { First: { titel: 'asc' } } });
searchHandler(service, { ...base, suggest: ['title'] });
// @ts-expect-error No such field.
searchHandler(service, { ...base, suggest: ['titel'] });
searchHandler(service, { ...base, show: ['title'] });
// @ts-expect-error No such field.
searchHandler(service, { ...base, show: ['titel'] });
searchHandler(service, { ...base, passages: ['title'] });
// @ts-expect-error No such field.
searchHandler(service, { ...base, passages: ['titel'] });
searchHandler(service, { ...base, labels: { title: 'Title' } });
// @ts-expect-error No such field.
searchHandler(service, { ...base, labels: { titel: 'Title' } });
searchHandler(service, { ...base, where: () => ({ title: 'a' }) });
// @ts-expect-error No such field.
searchHandler(service, { ...base, where: () => ({ titel: 'a' }) });
searchHandler(service, { ...base, link: note => note.title });
// @ts-expect-error No such field.
searchHandler(service, { ...base, link: note => note.titel });
