// Compiled, never run: see types.test.ts.
import { defineEntity, type Collection, type EntitySchema, type Opt, type Ref } from '@mikro-orm/core';
import type { SearchFieldNames, SearchService } from '../../src/index.js';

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

// Each wrong call follows its right twin, so that the name is all that can be wrong with it.
declare const item: Product;
await service.search(Product, '', { searchFields: ['subject'] });
// @ts-expect-error No such field.
await service.search(Product, '', { searchFields: ['subjet'] });
await service.search(Product, '', { allowedFields: ['subject'] });
// @ts-expect-error No such field.
await service.search(Product, '', { allowedFields: ['subjet'] });
await service.search(Product, '', { highlight: ['subject'] });
// @ts-expect-error No such field.
await service.search(Product, '', { highlight: ['subjet'] });
await service.search(Product, '', { highlight: { fields: ['subject'] } });
// @ts-expect-error No such field.
await service.search(Product, '', { highlight: { fields: ['subjet'] } });
await service.search(Product, '', { orderBy: [{ subject: 'asc' }] });
// @ts-expect-error No such field.
await service.search(Product, '', { orderBy: [{ subjet: 'asc' }] });
await service.search(Product, '', { hydrate: false, storedFields: ['subject'] });
// @ts-expect-error No such field.
await service.search(Product, '', { hydrate: false, storedFields: ['subjet'] });
await service.search(Product, '', { populate: ['owner'], facets: ['subject'] });
// @ts-expect-error No such field.
await service.search(Product, '', { populate: ['owner'], facets: ['subjet'] });
await service.search([Product, Note], '', { searchFields: ['subject'] });
// @ts-expect-error No such field.
await service.search([Product, Note], '', { searchFields: ['subjet'] });
await service.count(Product, '', { allowedFields: ['subject'] });
// @ts-expect-error No such field.
await service.count(Product, '', { allowedFields: ['subjet'] });
await service.suggest(Product, '', { searchFields: ['subject'] });
// @ts-expect-error No such field.
await service.suggest(Product, '', { searchFields: ['subjet'] });
await service.didYouMean(Product, '', { searchFields: ['subject'] });
// @ts-expect-error No such field.
await service.didYouMean(Product, '', { searchFields: ['subjet'] });
await service.keywords(Product, item, { searchFields: ['subject'] });
// @ts-expect-error No such field.
await service.keywords(Product, item, { searchFields: ['subjet'] });
await service.similar(item, { searchFields: ['subject'] });
// @ts-expect-error No such field.
await service.similar(item, { searchFields: ['subjet'] });
await service.cluster(Product, '', { searchFields: ['subject'] });
// @ts-expect-error No such field.
await service.cluster(Product, '', { searchFields: ['subjet'] });
await service.savedSearches.save(1, 'a', Product, '', { searchFields: ['subject'] });
// @ts-expect-error No such field.
await service.savedSearches.save(1, 'a', Product, '', { searchFields: ['subjet'] });
await service.savedSearches.save(1, 'a', Product, '', { orderBy: { subject: 'asc' } });
// @ts-expect-error No such field.
await service.savedSearches.save(1, 'a', Product, '', { orderBy: { subjet: 'asc' } });
await service.savedSearches.save(1, 'a', Product, '', { where: { subject: 'a' } });
// @ts-expect-error No such field.
await service.savedSearches.save(1, 'a', Product, '', { where: { subjet: 'a' } });
await service.savedSearches.run<Product>(1, 'a', { facets: ['subject'] });
// @ts-expect-error No such field.
await service.savedSearches.run<Product>(1, 'a', { facets: ['subjet'] });
await service.search(Product, '', { populate: ['owner'] });
// @ts-expect-error No such field.
await service.search(Product, '', { populate: ['ower'] });

declare class Shelf {
  [SearchFieldNames]?: 'initial';
  label: string & Opt;
  keeper?: User | null;
}
declare class Shop {
  name: string;
  opened: Date;
  owner: Ref<User>;
  deputy?: Ref<User> | null;
  best?: Shelf | null;
  shelves: Collection<Shelf>;
  addresses: { city: string }[];
  extras: Record<string, string>;
}
await service.count(Shop, '', { searchFields: ['owner.name', 'deputy.name', 'best.label', 'shelves.label'] });
await service.count(Shop, '', { searchFields: ['addresses.city', 'extras.any', 'best.initial', 'best.keeper.name'] });
// @ts-expect-error No such field.
await service.count(Shop, '', { searchFields: ['owner.nmae'] });
// @ts-expect-error No such field.
await service.count(Shop, '', { searchFields: ['deputy.nmae'] });
// @ts-expect-error No such field.
await service.count(Shop, '', { searchFields: ['best.lable'] });
// @ts-expect-error No such field.
await service.count(Shop, '', { searchFields: ['shelves.lable'] });
// @ts-expect-error No such field.
await service.count(Shop, '', { searchFields: ['addresses.ctiy'] });
// @ts-expect-error No such field.
await service.count(Shop, '', { searchFields: ['best.kepeer.name'] });
// @ts-expect-error No such field.
await service.count(Shop, '', { searchFields: ['opened.getTime'] });

const Maker = defineEntity({ name: 'Maker', properties: p => ({ id: p.integer().primary(), name: p.string() }) });
const Tool = defineEntity({
  name: 'Tool',
  properties: p => ({ id: p.integer().primary(), maker: () => p.manyToOne(Maker), users: () => p.manyToMany(Maker) }),
});
await service.search(Tool, '', { facets: ['maker.name', 'users.name'] });
// @ts-expect-error No such field.
await service.search(Tool, '', { facets: ['maker.nmae'] });

await service.cluster([Product, Note], '', { hydrate: false });
