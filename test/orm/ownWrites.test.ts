import { expect, test } from '@jest/globals';
import { addItems, Item } from '../support/Item.js';
import { dialect, newDatabase, openOrm } from '../support/orm.js';
import { createRandom, seeds } from '../support/random.js';

async function twoProcesses(search = { writeOnly: true }) {
  const database = newDatabase();
  const app = await openOrm([Item], { database });
  await app.service.sync();
  await app.keys(Item, '');
  return { app, other: await openOrm([Item], { database, search }) };
}

const add = (app, id) => app.save(em => em.create(Item, { id, subject: 'row' }));

test('a search after a save reads neither the rows of the journal nor the registry', async () => {
  const app = await openOrm([Item]);
  await app.service.sync();
  await app.keys(Item, '');
  await addItems(app, 'dune');
  const queries = await app.queriesOf(async () => expect(await app.keys(Item, 'dune')).toEqual([1]));
  expect(queries.filter(query => /source in|row_keys|search_index/.test(query))).toEqual([]);
});

test("another process's write is not taken for one's own", async () => {
  const { app, other } = await twoProcesses();
  await add(app, 1);
  await add(other, 2);
  expect(await app.keys(Item, 'row')).toEqual([1, 2]);
});

test("nor does it stand in for one's own that was rolled back", async () => {
  const { app, other } = await twoProcesses();
  const em = app.orm.em.fork();
  await em.begin();
  await em.persist(em.create(Item, { id: 1, subject: 'row' })).flush();
  await em.rollback();
  await add(other, 2);
  expect(await app.keys(Item, 'row')).toEqual([2]);
  await add(app, 3);
  expect(await app.keys(Item, 'row')).toEqual([2, 3]);
});

test('nor is it missed when its checkpoint has left the journal as long as before', async () => {
  const { app, other } = await twoProcesses({});
  await add(other, 1);
  await other.service.optimize();
  await add(app, 2);
  expect(await app.keys(Item, 'row')).toEqual([1, 2]);
});

test('more saves than are remembered are all found', async () => {
  const app = await openOrm([Item]);
  await app.service.sync();
  const em = app.orm.em.fork();
  await em.transactional(async inner => {
    for (let id = 1; id <= 140; id++) await inner.persist(inner.create(Item, { id, subject: 'row' })).flush();
  });
  expect(await app.keys(Item, 'row')).toHaveLength(140);
});

test('a flush of more keys than are remembered is found beside a small one', async () => {
  const { app } = await twoProcesses();
  await addItems(app, ...Array(100).fill('row'));
  await addItems(app, 'row');
  expect(await app.keys(Item, 'row')).toHaveLength(101);
});

if (dialect !== 'sqlite') {
  test.each(seeds(3))('open transactions of two processes may end in any order (seed %i)', async seed => {
    const { app, other } = await twoProcesses();
    const random = createRandom(seed);
    const open = [];
    const committed = [];
    const end = async () => {
      const [{ em, id }] = open.splice(random.int(open.length), 1);
      if (random.chance(0.3)) return em.rollback();
      await em.commit();
      committed.push(id);
    };
    try {
      for (let id = 1; id <= 120; id++) {
        const em = random.pick([app, other]).orm.em.fork();
        await em.begin();
        open.push({ em, id });
        await em.persist(em.create(Item, { id, subject: 'row' })).flush();
        while (open.length > random.int(4)) await end();
        if (random.chance(0.05)) await app.service.optimize();
        if (random.chance(0.6)) expect(await app.keys(Item, 'row')).toEqual(committed.toSorted((a, b) => a - b));
      }
    } finally {
      for (const { em } of open) await em.rollback();
    }
  });
}
