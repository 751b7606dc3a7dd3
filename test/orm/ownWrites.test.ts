import { expect, test } from '@jest/globals';
import { addItems, Item } from '../support/Item.js';
import { newDatabase, openOrm } from '../support/orm.js';

async function twoProcesses() {
  const database = newDatabase();
  const app = await openOrm([Item], { database });
  await app.service.sync();
  await app.keys(Item, '');
  return { app, other: await openOrm([Item], { database, search: { writeOnly: true } }) };
}

const add = (app, id) => app.save(em => em.create(Item, { id, subject: 'row' }));

test('a search after a save neither lists the journal nor reads the registry', async () => {
  const app = await openOrm([Item]);
  await app.service.sync();
  await app.keys(Item, '');
  await addItems(app, 'dune');
  const queries = await app.queriesOf(async () => expect(await app.keys(Item, 'dune')).toEqual([1]));
  expect(queries.filter(query => /source in|search_index/.test(query))).toEqual([]);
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

test('more saves than are remembered are all found', async () => {
  const app = await openOrm([Item]);
  await app.service.sync();
  const em = app.orm.em.fork();
  await em.transactional(async inner => {
    for (let id = 1; id <= 140; id++) await inner.persist(inner.create(Item, { id, subject: 'row' })).flush();
  });
  expect(await app.keys(Item, 'row')).toHaveLength(140);
});
