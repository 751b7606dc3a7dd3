import { expect, test } from '@jest/globals';
import { EntitySchema, ObjectId } from '@mikro-orm/mongodb';
import { defineSearchable } from '../../src/index.js';
import { eventually, newDatabase, openOrm } from '../support/orm.js';
import { useServer } from './support/useServer.js';

const server = useServer('mongodb');

const common = {
  _id: { type: 'ObjectId', primary: true },
  id: { type: 'string', serializedPrimaryKey: true },
  name: { type: 'string' },
};
const City = new EntitySchema({ name: 'City', properties: common });
const Address = new EntitySchema({
  name: 'Address',
  embeddable: true,
  properties: { city: { kind: 'm:1', entity: () => City } },
});
const Author = new EntitySchema({
  name: 'Author',
  properties: {
    ...common,
    address: { kind: 'embedded', entity: () => Address, object: true, nullable: true },
    books: { kind: '1:m', entity: () => Book, mappedBy: 'author' },
  },
});
const Tag = new EntitySchema({
  name: 'Tag',
  properties: { ...common, books: { kind: 'm:n', entity: () => Book, mappedBy: 'tags' } },
});
const Book = new EntitySchema({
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

const open = options => openOrm([City, Address, Author, Tag, Book], { database: newDatabase(server.url), ...options });
const collection = (app, name) => app.orm.em.getConnection().getDb().collection(name);
const addBooks = (app, ...names) => app.save(em => names.map(name => em.create(Book, { name })));
const found = async (app, entity, query) => (await app.keys(entity, query)).map(String).sort();

test('inserts, updates, upserts and deletes show in the next search', async () => {
  const app = await open();
  await app.service.sync();
  const [dune, emma] = await addBooks(app, 'dune', 'emma');
  const { results, hits } = await app.searcher().search(Book, 'dune');
  expect([results.map(book => book.name), hits[0].key]).toEqual([['dune'], dune._id]);

  await app.save(async em => {
    (await em.findOneOrFail(Book, dune.id)).name = 'arrakis';
    em.remove(em.getReference(Book, emma.id));
  });
  expect([await found(app, Book, 'dune emma'), await found(app, Book, 'arrakis')]).toEqual([[], [dune.id]]);
  await app.orm.em.fork().upsert(Book, { _id: dune._id, name: 'messiah' });
  expect([await found(app, Book, 'messiah'), app.errors]).toEqual([[dune.id], []]);
});

test('a native write is found after index(), or after a repair', async () => {
  const app = await open();
  const [dune, emma] = await addBooks(app, 'dune', 'emma');
  await app.service.sync();
  await app.orm.em.fork().nativeUpdate(Book, {}, { name: 'renamed' });
  await app.service.index(Book, dune.id);
  expect(await found(app, Book, 'renamed')).toEqual([dune.id]);
  expect(await app.service.verify(Book, { repair: true })).toMatchObject({ stale: [{ key: emma._id }] });
  expect(await found(app, Book, 'renamed')).toEqual([dune.id, emma.id]);
  await app.orm.em.fork().nativeUpdate(Book, {}, { name: 'again' });
  await app.service.index(Book, [dune._id, emma]);
  expect(await found(app, Book, 'again')).toEqual([dune.id, emma.id]);
});

test('documents follow their relations from either side', async () => {
  const app = await open();
  const [frank, jane, classic, dune] = await app.save(em => [
    em.create(Author, { name: 'frank' }),
    em.create(Author, { name: 'jane', address: { city: em.create(City, { name: 'bath' }) } }),
    em.create(Tag, { name: 'classic' }),
    em.create(Book, { name: 'dune' }),
  ]);
  await app.service.sync();
  const change = (entity, { id }, work) =>
    app.save(async em => work(await em.findOneOrFail(entity, id, { populate: ['*'] }), em));

  await change(Book, dune, (book, em) => em.assign(book, { author: frank.id, tags: [classic.id] }));
  expect([await found(app, Author, 'dune'), await found(app, Tag, 'dune')]).toEqual([[frank.id], [classic.id]]);
  await change(Book, dune, (book, em) => em.assign(book, { author: jane.id }));
  expect([await found(app, Author, 'dune'), await found(app, Book, 'bath')]).toEqual([[jane.id], [dune.id]]);
  await change(City, jane.address.city, city => (city.name = 'winchester'));
  expect([await found(app, Book, 'bath'), await found(app, Book, 'winchester')]).toEqual([[], [dune.id]]);
  await change(Tag, classic, tag => tag.books.removeAll());
  expect([await found(app, Book, 'classic'), await found(app, Tag, 'dune')]).toEqual([[], []]);
  await app.save(em => em.remove(em.getReference(Author, jane.id)));
  expect([await found(app, Book, 'jane'), app.errors]).toEqual([[], []]);
  expect(await app.service.verify()).toEqual({ missing: [], stale: [], orphaned: [] });
});

test('the index is built in batches, kept in the database, and opened again without a rebuild', async () => {
  const database = newDatabase(server.url);
  const first = await open({ database });
  const cities = Array.from({ length: 1010 }, (_, i) => ({ _id: new ObjectId(), name: `old n${i}` }));
  await collection(first, 'city').insertMany(cities);
  expect(await first.keys(City, 'old')).toHaveLength(1010);
  const late = await first.save(em => em.create(City, { name: 'late' }));
  await eventually(async () => expect(await collection(first, 'search_journal').countDocuments()).toBe(0));
  await first.orm.close();

  const second = await open({ database });
  const queries = await second.queriesOf(async () => {
    expect(await found(second, City, 'late n1009')).toEqual([String(cities[1009]._id), late.id]);
  });
  expect([queries, first.errors, second.errors]).toEqual([[], [], []]);
  await second.orm.schema.clear();
  expect(await second.keys(City, 'old late')).toEqual([]);
});

test('instances that write, checkpoint and rebuild at once each see every finished write', async () => {
  const database = newDatabase(server.url);
  const apps = [await open({ database }), await open({ database }), await open({ database })];
  await Promise.all(
    apps.map(async (app, i) => {
      for (let round = 0; round < 8; round++) {
        const [book] = await addBooks(app, `all w${i}r${round}`);
        expect(await found(apps[(i + 1) % 3], Book, `w${i}r${round}`)).toEqual([book.id]);
        await (round === i ? app.service.reindex(Book) : app.service.optimize(Book));
      }
    }),
  );
  for (const app of apps) expect([(await app.keys(Book, 'all')).length, app.errors]).toEqual([24, []]);
});

test("a dead process's lock delays no search, and expires", async () => {
  const app = await open();
  await app.service.sync();
  const state = collection(app, 'search_state');
  await state.updateOne({}, { $set: { changing: true } });
  await eventually(() => state.insertOne({ _id: 'lock', holder: 'dead', expires: Date.now() + 600_000 }));
  const [dune] = await addBooks(app, 'dune');
  expect(await found(app, Book, 'dune')).toEqual([dune.id]);
  await state.updateOne({ _id: 'lock' }, { $set: { expires: Date.now() - 1 } });
  await eventually(async () => expect(await collection(app, 'search_journal').countDocuments()).toBe(0));
  expect([await found(app, Book, 'dune'), app.errors]).toEqual([[dune.id], []]);
});

test.each([
  ['string', ['b', 'a']],
  ['number', [10, 9]],
])('keys may be of type %s', async (type, keys) => {
  const Note = new EntitySchema({ name: 'Note', properties: { _id: { type, primary: true }, name: common.name } });
  defineSearchable(Note, { fields: { name: {} } });
  const app = await openOrm([Note], { database: newDatabase(server.url) });
  for (const _id of keys) {
    await app.save(em => em.create(Note, { _id, name: 'note' }));
    await app.service.sync();
  }
  expect((await app.searcher().search(Note, 'note')).results.map(note => note._id)).toEqual(keys.toReversed());
});

test('triggers are refused at start', async () => {
  await expect(open({ search: { triggers: true } })).rejects.toMatchObject({ code: 'UNSUPPORTED' });
});
