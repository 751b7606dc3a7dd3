import { describe, expect, test } from '@jest/globals';
import { EntitySchema, ObjectId, Type } from '@mikro-orm/mongodb';
import { UUID } from 'mongodb';
import { defineSearchable } from '../../src/index.js';
import { listen } from '../support/alerts.js';
import { eventually, newDatabase, openOrm } from '../support/orm.js';
import { addBooks, Author, Book, City, collection, found, openLibrary, Tag } from './support/mongoLibrary.js';
import { useServer } from './support/useServer.js';

const standalone = useServer('mongodb');
const replicaSet = useServer('mongodb', { replicaSet: true });

describe.each([
  ['a standalone server', standalone, false],
  ['a replica set, with each flush in a transaction', replicaSet, true],
])('on %s', (_name, server, implicitTransactions) => {
  const open = options => openLibrary(server, { implicitTransactions, ...options });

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

  test('a many-to-many relation whose array is absent or null is empty', async () => {
    const app = await open();
    await app.service.sync();
    const upserted = await app.orm.em.fork().upsert(Book, { _id: new ObjectId(), name: 'dune' });
    const { insertedId } = await collection(app, 'book').insertOne({ name: 'dune', tags: null });
    const tagged = await app.save(em => em.create(Book, { name: 'dune', tags: [{ name: 'classic' }] }));
    await app.service.index(Book, insertedId);
    expect(await found(app, Book, 'dune')).toEqual([upserted.id, String(insertedId), tagged.id]);
    expect([await found(app, Book, 'classic'), app.errors]).toEqual([[tagged.id], []]);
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

  test('conditions and filters leave out the documents that do not pass', async () => {
    const app = await open();
    const frank = await app.save(em => em.create(Author, { name: 'frank' }));
    const names = Array.from({ length: 600 }, (_, i) => `saga n${i}`);
    const books = await app.save(em =>
      names.map((name, i) => em.create(Book, { name, author: i % 100 ? null : frank.id })),
    );
    const search = (query, options) => app.searcher().search(Book, query, options);
    expect(await search('n0 n1', { where: { author: frank.id } })).toMatchObject({
      total: 1,
      results: [{ id: books[0].id }],
    });
    expect((await search('saga', { where: { author: frank._id } })).total).toBe(6);
    expect((await search('saga', { where: { author: null } })).total).toBe(594);
    expect((await search('saga', { where: { name: /n59\d/ } })).total).toBe(10);
    const em = app.orm.em.fork();
    em.addFilter({ name: 'one', entity: [Book], cond: { id: books[7].id } });
    expect([await found(app, Book, 'saga', em), app.errors]).toEqual([[books[7].id], []]);
  });

  test('saved searches keep ObjectIds and raise alerts', async () => {
    const app = await open();
    const alerts = listen(app);
    const { savedSearches } = app.searcher();
    const [frank, jane] = await app.save(em => ['frank', 'jane'].map(name => em.create(Author, { name })));
    const add = author => app.save(em => em.create(Book, { name: 'novel', author: author._id }));
    await add(frank);
    await savedSearches.save('ann', 'his', Book, 'novel', { where: { author: frank._id } });
    await savedSearches.save('ann', 'austen', Book, 'austen');

    const [his, hers] = [await add(frank), await add(jane)];
    expect(await alerts()).toEqual([`his:${his.id}`]);
    await app.save(async em => ((await em.findOneOrFail(Author, jane.id)).name = 'austen'));
    expect(await alerts()).toEqual([`austen:${hers.id}`]);
    expect((await savedSearches.run('ann', 'his')).total).toBe(2);
    expect([await savedSearches.remove('ann', 'his'), app.errors]).toEqual([true, []]);
  });
});

describe('keys', () => {
  class BsonUuidType extends Type {
    convertToDatabaseValue = value => new UUID(value);
    convertToJSValue = value => String(value);
  }
  const uuid = i => `00000000-0000-4000-8000-${String(i).padStart(12, '0')}`;

  /** An index of notes that embed their shelves. Both have keys of this type. */
  async function openNotes(type) {
    const properties = { _id: { type, primary: true }, name: { type: 'string' } };
    const Shelf = new EntitySchema({ name: 'Shelf', properties });
    const shelf = { kind: 'm:1', entity: () => Shelf, nullable: true };
    const Note = new EntitySchema({ name: 'Note', properties: { ...properties, shelf } });
    defineSearchable(Note, { fields: { name: {} }, embedded: { shelf: { fields: ['name'] } } });
    return { app: await openOrm([Shelf, Note], { database: newDatabase(standalone.url) }), Shelf, Note };
  }

  test.each([
    ['strings', 'string', uuid],
    ['numbers', 'number', i => i],
    ['bigints', 'bigint', i => 2n ** 60n + BigInt(i)],
    ['buffers', 'Buffer', i => Buffer.from([i >> 8, i & 255])],
    ['BSON UUIDs', new BsonUuidType(), uuid],
  ])('may be %s, in more than one batch', async (_name, type, keyOf) => {
    const { app, Shelf, Note } = await openNotes(type);
    await app.save(em => Array.from({ length: 1010 }, (_, i) => em.create(Note, { _id: keyOf(i + 2), name: 'note' })));
    await app.service.reindex();
    await app.save(em => em.create(Note, { _id: keyOf(1), name: 'note', shelf: em.getReference(Shelf, keyOf(1)) }));
    const { total, results } = await app.searcher().search(Note, 'note', { limit: 2 });
    expect([total, results.map(note => String(note._id))]).toEqual([1011, [1, 2].map(i => String(keyOf(i)))]);
    await app.save(em => em.create(Shelf, { _id: keyOf(1), name: 'top' }));
    expect([(await app.keys(Note, 'top')).length, app.errors]).toEqual([1, []]);
  });

  test('of a BSON class are refused without a custom type', async () => {
    const { app, Note } = await openNotes('UUID');
    await expect(app.keys(Note, '')).rejects.toMatchObject({
      code: 'UNSUPPORTED',
      message: expect.stringContaining('custom type'),
    });
  });

  test('of another type than the declared one hide no other document', async () => {
    const { app, Note } = await openNotes('string');
    const strays = Array.from({ length: 1000 }, (_, _id) => ({ _id, name: 'stray' }));
    await collection(app, 'note').insertMany([...strays, { _id: 'a', name: 'note' }]);
    expect(await app.keys(Note, 'note')).toEqual(['a']);
  });
});

test('triggers are refused at start', async () => {
  await expect(openLibrary(standalone, { search: { triggers: true } })).rejects.toMatchObject({ code: 'UNSUPPORTED' });
});
