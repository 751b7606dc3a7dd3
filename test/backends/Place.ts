import { EntitySchema } from '@mikro-orm/core';
import { defineSearchable } from '../../src/index.js';
import { openOrm } from '../support/orm.js';

const id = { type: 'number', primary: true };
const optional = type => ({ type, nullable: true });

/** Places and their owners, with a field of every type. */
export async function openPlaces(search, options = {}) {
  const Owner = new EntitySchema({ name: 'Owner', properties: { id, name: { type: 'string' } } });
  const Place = new EntitySchema({
    name: 'Place',
    properties: {
      id,
      name: { type: 'string' },
      about: optional('text'),
      kind: optional('text'),
      tags: optional('json'),
      price: optional('double'),
      opened: optional('datetime'),
      at: optional('json'),
      hidden: { type: 'boolean', default: false },
      owner: { kind: 'm:1', entity: () => Owner, nullable: true },
    },
  });
  defineSearchable(Owner);
  defineSearchable(Place, {
    fields: {
      name: { boost: 2, store: true, sortable: true },
      about: { analyzer: 'english' },
      kind: { tokenize: false },
      tags: { type: 'keyword' },
      price: { store: true },
      opened: {},
      at: { type: 'geo' },
    },
    embedded: { owner: { fields: ['name'] } },
  });
  const app = await openOrm([Owner, Place], { search, ...options });
  return {
    ...app,
    Owner,
    Place,
    add: rows => app.save(em => rows.forEach(row => em.create(Place, row))),
    change: (key, values) => app.save(async em => em.assign(await em.findOneOrFail(Place, key), values)),
    find: (query, em?) => app.keys(Place, query, em),
    search: (query, more = {}) => app.searcher().search(Place, query, more),
  };
}

export const PRAGUE = { lat: 50.0755, lon: 14.4378 };

export const PLACES = [
  {
    ...{ id: 1, name: 'Café Slavia', about: 'The oldest of the coffee houses by the river', kind: 'cafe' },
    ...{ tags: ['view', 'cake'], price: 11, opened: new Date('2020-01-31T23:30:00Z'), at: PRAGUE },
    owner: { id: 1, name: 'Anna Novak' },
  },
  {
    ...{ id: 2, name: 'C++ bar', about: 'Coffee and anti-virus cocktails, running late', kind: 'bar' },
    ...{
      tags: ['late', 'view'],
      price: 111,
      opened: new Date('2020-02-15T12:00:00Z'),
      at: { lat: 49.1951, lon: 16.6068 },
    },
  },
  {
    ...{ id: 3, name: 'bistro Zed', about: 'A house of coffee; write to info@example.com', kind: 'cafe' },
    ...{ tags: [''], price: -2.5, opened: new Date('2023-07-01T00:00:00Z'), at: { lat: -16.5, lon: 179.9 } },
  },
  { id: 4, name: 'Hearth', about: '我喜欢搜索引擎API', kind: '{!lucene}*:* ${user.home} "/\\', hidden: true },
  { id: 5, name: 'Heart', kind: 'wine bar', price: 11, owner: { id: 2, name: 'Bob Stone' } },
];
