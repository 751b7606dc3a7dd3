// Compiled, never run: see types.test.ts.
import type { EntitySchema, Ref } from '@mikro-orm/core';
import type { SearchService } from '../../src/index.js';

declare class User {
  id: number;
  name: string;
}
declare class Product {
  id: number;
  subject: string;
  price: number;
  owner: Ref<User>;
  tenant: number;
}
declare class Note {
  id: string;
  title: string;
  tenant: number;
}
interface Tag {
  id: number;
  word: string;
}
declare const TagSchema: EntitySchema<Tag>;
declare const service: SearchService;

const one = await service.search(Product, '', {
  where: { price: { $gt: 1 } },
  orderBy: [{ price: 'desc', $score: 'desc' }, { owner: { name: 'asc' } }, { 'owner.name': 'asc' }],
  facets: { price: { ranges: [{ lt: 1 }] }, 'owner.name': true },
  populate: ['owner'],
});
export const name: string = one.results[0].owner.$.name;
export const count: number = one.facets['owner.name'][0].count;

const several = await service.search([Product, Note, TagSchema], '', { orderBy: { title: 'asc' }, facets: ['word'] });
export const any: Product | Note | Tag = several.results[0];
await service.count([Product, Note], '', { where: { tenant: 1 } });

// @ts-expect-error It may be any of the three.
export const product: Product = several.results[0];
// @ts-expect-error No such direction.
await service.search(Product, '', { orderBy: { price: 'up' } });
// @ts-expect-error No such field.
await service.search(Product, '', { orderBy: { prize: 'asc' } });
// @ts-expect-error No such field.
await service.search(Product, '', { facets: ['prize'] });
// @ts-expect-error No such field.
await service.search(Product, '', { facets: { prize: true } });
// @ts-expect-error No such field.
await service.search(Product, '', { facetStats: ['prize'] });
// @ts-expect-error No such field.
await service.search(Product, '', { storedFields: ['prize'] });
// @ts-expect-error No such field.
await service.search(Product, '', { where: { prize: 1 } });
// @ts-expect-error No such field.
await service.search([Product, Note], '', { facets: ['prize'] });
// @ts-expect-error No such field.
await service.count(Product, '', { searchFields: ['prize'] });
