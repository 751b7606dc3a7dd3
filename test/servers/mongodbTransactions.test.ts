import { expect, test } from '@jest/globals';
import { ObjectId } from '@mikro-orm/mongodb';
import { listen } from '../support/alerts.js';
import { gate, newDatabase } from '../support/orm.js';
import { addBooks, Author, Book, collection, found, openLibrary, Tag } from './support/mongoLibrary.js';
import { useServer } from './support/useServer.js';

const server = useServer('mongodb', { replicaSet: true });
const open = options => openLibrary(server, options);

async function begin(app, options?) {
  const em = app.orm.em.fork();
  await em.begin(options);
  return em;
}

async function rename(em, entity, { id }, name) {
  (await em.findOneOrFail(entity, id)).name = name;
  await em.flush();
}

test.each([
  ['commit', true],
  ['commit', false],
  ['rollback', true],
  ['rollback', false],
])('only a transaction sees its writes until its %s (index exists: %s)', async (end, built) => {
  const app = await open();
  const [frank, dune] = [new ObjectId(), new ObjectId()];
  // Native writes start no build in the background.
  await collection(app, 'author').insertOne({ _id: frank, name: 'frank' });
  await collection(app, 'book').insertOne({ _id: dune, name: 'dune', author: frank, tags: [] });
  if (built) await app.service.sync();

  const inside = await begin(app);
  await rename(inside, Author, { id: frank }, 'herbert');
  const both = async em => [await found(app, Book, 'frank', em), await found(app, Book, 'herbert', em)];
  const before = [[String(dune)], []];
  const after = before.toReversed();
  expect([await both(inside), await both(undefined), await both(inside)]).toEqual([after, before, after]);
  await inside[end]();
  expect([await both(undefined), app.errors]).toEqual([end === 'commit' ? after : before, []]);
});

test.each([false, true])('a transaction does not see later commits (checkpointed: %s)', async checkpointed => {
  const app = await open();
  const [dune] = await addBooks(app, 'dune');
  await app.service.sync();
  const reader = await begin(app, { readConcern: { level: 'snapshot' } });
  await reader.count(Book);
  await rename(app.orm.em.fork(), Book, dune, 'emma');
  if (checkpointed) await app.service.optimize();
  expect(await found(app, Book, 'emma')).toEqual([dune.id]);
  expect([await found(app, Book, 'dune', reader), await found(app, Book, 'emma', reader)]).toEqual([[dune.id], []]);
  await reader.rollback();
});

test('a commit that a checkpoint has overtaken is seen', async () => {
  const app = await open();
  await app.service.sync();
  const slow = await begin(app);
  const first = slow.create(Book, { name: 'row' });
  await slow.flush();
  const [second] = await addBooks(app, 'row');
  await app.service.optimize();
  expect(await found(app, Book, 'row')).toEqual([second.id]);
  await slow.commit();
  expect([await found(app, Book, 'row'), app.errors]).toEqual([[first.id, second.id], []]);
});

test('an implicit transaction commits the journal with the data', async () => {
  const database = newDatabase(server.url);
  const reader = await open({ database });
  await reader.service.sync();
  // The writer gets no further than its commit, as if it had died there.
  const [committed, resume] = [gate(), gate()];
  const afterTransactionCommit = () => (committed.open(), resume.opened);
  const writer = await open({ database, implicitTransactions: true, subscribers: [{ afterTransactionCommit }] });
  const writing = addBooks(writer, 'dune');
  await committed.opened;
  const keys = await found(reader, Book, 'dune');
  resume.open();
  expect(keys).toEqual([(await writing)[0].id]);
});

test.each([true, false])(
  'a flush that fails halfway is found as far as it stays (in a transaction: %s)',
  async implicitTransactions => {
    const app = await open({ implicitTransactions });
    const [dune] = await addBooks(app, 'dune');
    await app.service.sync();
    const failing = app.save(em =>
      [{ name: 'emma' }, { _id: dune._id, name: 'twin' }].map(data => em.create(Book, data)),
    );
    await expect(failing).rejects.toThrow('duplicate key');
    const stored = await app.orm.em.fork().find(Book, {}, { orderBy: { _id: 1 } });
    expect(stored).toHaveLength(implicitTransactions ? 1 : 2);
    expect([await found(app, Book, 'dune emma twin'), app.errors]).toEqual([stored.map(book => book.id), []]);
  },
);

test('a session that starts another transaction forgets the one that it aborted', async () => {
  const app = await open();
  await app.service.sync();
  const session = app.orm.em.getConnection().getClient().startSession();
  for (let attempt = 0; attempt < 2; attempt++) {
    session.startTransaction();
    const em = app.orm.em.fork();
    em.setTransactionContext(session);
    const book = em.create(Book, { name: 'attempt' });
    await em.flush();
    expect(await found(app, Book, 'attempt', em)).toEqual([book.id]);
    await session.abortTransaction();
  }
  await session.endSession();
  expect([await found(app, Book, 'attempt'), app.errors]).toEqual([[], []]);
});

test('a search of several entities, or an upsert of several rows, may be the first thing in a transaction', async () => {
  const app = await open();
  await addBooks(app, 'dune');
  await app.service.sync();
  for (let round = 0; round < 5; round++) {
    await app.orm.em.fork().transactional(async em => {
      expect((await app.searcher(em).search([Book, Author, Tag], 'dune')).total).toBe(1);
    });
    await app.orm.em.fork().transactional(async em => {
      await em.upsertMany(
        Book,
        [1, 2, 3].map(() => ({ _id: new ObjectId(), name: 'many', tags: [] })),
      );
    });
  }
  expect([(await found(app, Book, 'many')).length, app.errors]).toEqual([15, []]);
});

test('transactions on different rows never conflict over the journal', async () => {
  const app = await open();
  const repeat = async work => {
    for (let round = 0; round < 15; round++) await work();
  };
  const write = () =>
    app.orm.em.fork().transactional(async em => {
      await em.persist(em.create(Book, { name: 'busy' })).flush();
      await found(app, Book, 'busy', em);
      em.create(Book, { name: 'busy' });
    });
  await Promise.all([write, write, write, write, () => app.service.optimize()].map(repeat));
  expect([(await found(app, Book, 'busy')).length, app.errors]).toEqual([120, []]);
});

test.each(['commit', 'rollback'])('a search that is saved in a transaction follows its %s', async end => {
  const app = await open();
  const alerts = listen(app);
  await addBooks(app, 'dune');
  await app.searcher().savedSearches.save('ann', 'books', Book, 'emma');
  await alerts();
  const em = await begin(app);
  await app.searcher(em).savedSearches.save('ann', 'books', Book, 'dune');
  await em[end]();
  const [dune, emma] = await addBooks(app, 'dune', 'emma');
  expect([await alerts(), app.errors]).toEqual([[`books:${(end === 'commit' ? dune : emma).id}`], []]);
});
