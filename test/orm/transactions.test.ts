import { expect, test } from '@jest/globals';
import { addItems, Item } from '../support/Item.js';
import { dialect, gate, openOrm } from '../support/orm.js';

const rollBack = () => Promise.reject(new Error('roll back'));
const rolledBack = promise => expect(promise).rejects.toThrow('roll back');

test('a rename that is rolled back leaves the old name', async () => {
  const app = await openOrm([Item]);
  await addItems(app, 'dune');
  await app.service.sync();
  await rolledBack(
    app.orm.em.fork().transactional(async em => {
      (await em.findOneOrFail(Item, 1)).subject = 'emma';
      await em.flush();
      expect([await app.keys(Item, 'dune', em), await app.keys(Item, 'emma', em)]).toEqual([[], [1]]);
      await rollBack();
    }),
  );
  expect([await app.keys(Item, 'dune'), await app.keys(Item, 'emma')]).toEqual([[1], []]);
});

test.each([true, false])('savepoints roll back on their own and with their parent (index exists: %s)', async built => {
  const app = await openOrm([Item]);
  if (built) await app.service.sync();
  const add = (em, id) => em.persist(em.create(Item, { id, subject: 'row' })).flush();

  await app.orm.em.fork().transactional(async outer => {
    await add(outer, 1);
    await rolledBack(
      outer.transactional(
        async inner => {
          await add(inner, 2);
          expect(await app.keys(Item, 'row', inner)).toEqual([1, 2]);
          await rollBack();
        },
        { clear: true },
      ),
    );
    expect(await app.keys(Item, 'row', outer)).toEqual([1]);
  });
  expect(await app.keys(Item, 'row')).toEqual([1]);

  await rolledBack(
    app.orm.em.fork().transactional(async outer => {
      await add(outer, 3);
      await outer.transactional(inner => add(inner, 4));
      expect(await app.keys(Item, 'row', outer)).toEqual([1, 3, 4]);
      await rollBack();
    }),
  );
  expect(await app.keys(Item, 'row')).toEqual([1]);
});

test('a test that is wrapped in a transaction finds its own row, writes nothing else, and leaves nothing', async () => {
  const app = await openOrm([Item]);
  const em = app.orm.em.fork();
  await em.begin();
  await em.persist(em.create(Item, { subject: 'private' })).flush();
  const queries = await app.queriesOf(async () => {
    expect((await app.searcher(em).search(Item, 'private')).results).toHaveLength(1);
  });
  expect(queries.filter(query => /insert |update |delete /.test(query))).toEqual([]);

  // On SQLite this one waits for the only connection, and must not hold up the search inside.
  const outside = app.keys(Item, 'private');
  await new Promise(resolve => setTimeout(resolve, 100));
  expect(await app.keys(Item, 'private', em)).toHaveLength(1);
  if (dialect !== 'sqlite') await outside;
  await em.rollback();
  expect(await outside).toEqual([]);
  expect(await app.keys(Item, '')).toEqual([]);
  expect(app.errors).toEqual([]);
});

test.each(['refresh', 'clear'])('schema.%s() empties the index', async method => {
  const app = await openOrm([Item]);
  for (const subject of ['first', 'second']) {
    await app.save(em => em.create(Item, { id: 1, subject }));
    expect(await app.keys(Item, 'first second')).toEqual([1]);
    await app.orm.schema[method]();
    expect(await app.searcher().search(Item, '')).toMatchObject({ total: 0, results: [] });
  }
  expect(app.errors).toEqual([]);
});

test('a transaction that the ORM did not open is journalled too', async () => {
  const app = await openOrm([Item]);
  await app.service.sync();
  const em = app.orm.em.fork();
  await em.getConnection().transactional(async transaction => {
    em.setTransactionContext(transaction);
    await em.persist(em.create(Item, { subject: 'foreign' })).flush();
  });
  expect(await app.keys(Item, 'foreign')).toEqual([1]);
});

test('without transactions, the first part of a failed flush is found', async () => {
  const app = await openOrm([Item], { implicitTransactions: false });
  await app.save(em => [1, 2].map(id => em.create(Item, { id, subject: 'old', code: `c${id}` })));
  await app.service.sync();
  const failing = app.save(async em => {
    em.create(Item, { id: 3, subject: 'kept' });
    (await em.findOneOrFail(Item, 2)).code = 'c1';
  });
  await expect(failing).rejects.toThrow();
  expect(await app.keys(Item, 'kept')).toEqual([3]);
});

if (dialect !== 'sqlite') {
  test('commits in another order than their flushes are all seen', async () => {
    const app = await openOrm([Item]);
    await app.service.sync();
    const [flushed, finish] = [gate(), gate()];
    const slow = app.orm.em.fork().transactional(async em => {
      await em.persist(em.create(Item, { id: 1, subject: 'row' })).flush();
      flushed.open();
      await finish.opened;
    });
    await flushed.opened;
    await app.save(em => em.create(Item, { id: 2, subject: 'row' }));
    await app.service.optimize();
    expect(await app.keys(Item, 'row')).toEqual([2]);
    finish.open();
    await slow;
    expect(await app.keys(Item, 'row')).toEqual([1, 2]);
  });

  test.each([false, true])('a snapshot does not see later commits (checkpointed: %s)', async checkpointed => {
    const app = await openOrm([Item]);
    await addItems(app, 'dune');
    await app.service.sync();
    const reader = app.orm.em.fork();
    await reader.begin({ isolationLevel: 'repeatable read' });
    await reader.count(Item);
    await app.save(async em => ((await em.findOneOrFail(Item, 1)).subject = 'emma'));
    if (checkpointed) await app.service.optimize();
    for (let i = 0; i < 2; i++) expect(await app.keys(Item, 'emma')).toEqual([1]);
    expect([await app.keys(Item, 'dune', reader), await app.keys(Item, 'emma', reader)]).toEqual([[1], []]);
    await reader.rollback();
  });
}

if (dialect !== 'postgresql') {
  test('the first part of a failed flush is found when the transaction commits all the same', async () => {
    const app = await openOrm([Item], { batchSize: 2 });
    await app.service.sync();
    await app.orm.em.fork().transactional(async em => {
      for (const id of [1, 2, 3, 4]) em.create(Item, { id, subject: 'kept', code: `c${Math.min(id, 3)}` });
      await expect(em.flush()).rejects.toThrow();
      em.clear();
    });
    expect(await app.keys(Item, 'kept')).toEqual([1, 2]);
  });
}

test('what another subscriber adds to a flush is journalled', async () => {
  const app = await openOrm([Item]);
  await app.service.sync();
  app.orm.em.getEventManager().registerSubscriber({
    onFlush: ({ em, uow }) => uow.computeChangeSet(em.create(Item, { subject: 'audit' })),
  });
  await addItems(app, 'one');
  expect(await app.keys(Item, 'audit one')).toHaveLength(2);
});

// SQLite has one writer at a time.
if (dialect !== 'sqlite') {
  test('trimming the journal neither waits for an open transaction nor holds it up', async () => {
    const app = await openOrm([Item]);
    await app.service.sync();
    await app.orm.em.fork().transactional(async em => {
      await em.persist(em.create(Item, { id: 100, subject: 'open' })).flush();
      const outside = app.orm.em.fork({ disableContextResolution: true });
      // With most of a table to delete, InnoDB would rather scan and lock all of it.
      for (let id = 1; id <= 30; id++) await app.searcher(outside).index(Item, [id]);
      await app.searcher(outside).optimize();
      em.create(Item, { id: 101, subject: 'open' });
    });
    expect([await app.keys(Item, 'open'), app.errors]).toEqual([[100, 101], []]);
  });

  test('writers that flush twice never fail while the journal is being trimmed', async () => {
    const app = await openOrm([Item]);
    await app.service.sync();
    const repeat = async work => {
      for (let round = 0; round < 15; round++) await work();
    };
    const write = () =>
      app.orm.em.fork().transactional(async em => {
        await em.persist(em.create(Item, { subject: 'busy' })).flush();
        em.create(Item, { subject: 'busy' });
      });
    await Promise.all([write, write, write, write, () => app.service.optimize()].map(repeat));
    expect([(await app.keys(Item, 'busy')).length, app.errors]).toEqual([120, []]);
  });

  test('open transactions that save and replace searches do not wait for each other', async () => {
    const app = await openOrm([Item]);
    await addItems(app, 'java');
    await app.service.sync();
    const save = (em, owner) => app.searcher(em).savedSearches.save(owner, 'jobs', Item, 'java');
    for (let round = 0; round < 2; round++) {
      await app.orm.em.fork().transactional(async em => {
        await save(em, 'ann');
        for (const owner of ['bob', 'cy', 'di']) await save(app.orm.em.fork({ disableContextResolution: true }), owner);
      });
    }
    expect(await app.sql('select id from search_match')).toHaveLength(4);
  });
}
