import { EntitySchema } from '@mikro-orm/mongodb';
import { defineSearchable } from '../../../src/index.js';
import { newDatabase, openOrm } from '../../support/orm.js';

const common = {
  _id: { type: 'ObjectId', primary: true },
  id: { type: 'string', serializedPrimaryKey: true },
  name: { type: 'string' },
};
export const City = new EntitySchema({ name: 'City', properties: common });
const Address = new EntitySchema({
  name: 'Address',
  embeddable: true,
  properties: { city: { kind: 'm:1', entity: () => City } },
});
export const Author = new EntitySchema({
  name: 'Author',
  properties: {
    ...common,
    address: { kind: 'embedded', entity: () => Address, object: true, nullable: true },
    books: { kind: '1:m', entity: () => Book, mappedBy: 'author' },
  },
});
export const Tag = new EntitySchema({
  name: 'Tag',
  properties: { ...common, books: { kind: 'm:n', entity: () => Book, mappedBy: 'tags' } },
});
export const Book = new EntitySchema({
  name: 'Book',
  properties: {
    ...common,
    author: { kind: 'm:1', entity: () => Author, nullable: true },
    tags: { kind: 'm:n', entity: () => Tag, inversedBy: 'books' },
  },
});
const named = { fields: ['name'] };
defineSearchable(City, { fields: { name: {} } });
defineSearchable(Author, { embedded: { books: named } });
defineSearchable(Tag, { embedded: { books: named } });
defineSearchable(Book, {
  fields: { name: {} },
  embedded: { author: { fields: ['name', 'address.city.name'] }, tags: named },
});

export const openLibrary = (server, options?) =>
  openOrm([City, Address, Author, Tag, Book], { database: newDatabase(server.url), ...options });
export const collection = (app, name) => app.orm.em.getConnection().getDb().collection(name);
export const addBooks = (app, ...names) => app.save(em => names.map(name => em.create(Book, { name })));
export const found = async (app, entity, query, em?) => (await app.keys(entity, query, em)).map(String).sort();
