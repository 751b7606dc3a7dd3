import { expect, test } from '@jest/globals';
import { EntitySchema } from '@mikro-orm/core';
import { defineSearchable, memoryStorage } from '../../src/index.js';
import { listen } from '../support/alerts.js';
import { eventually, newDatabase, openOrm } from '../support/orm.js';

const Note = new EntitySchema({
  name: 'Note',
  properties: { id: { type: 'string', primary: true }, text: { type: 'string' } },
});
defineSearchable(Note, { fields: { text: {} } });

const ROWS = 13_000;
const parts = app => app.sql("select id from search_blob where name = 'covered'");
const count = (app, query) => app.searcher().count(Note, query);

function insertAll(app) {
  const rows = Array.from({ length: ROWS }, (_, i) => `('${i}', '${i === 7 ? 'rare' : 'common'}')`);
  return app.sql(`insert into note (id, text) values ${rows.join()}`);
}

test('a checkpoint lists a long journal in parts, which another process reads', async () => {
  const [database, search] = [newDatabase(), { triggers: true }];
  const app = await openOrm([Note], { database, search });
  // An index that nobody keeps up holds the rows in the journal.
  const gone = await openOrm([Note], { database, search: { ...search, storage: memoryStorage() }, schema: false });
  await app.service.sync();
  await gone.service.sync();
  await gone.orm.close();
  await insertAll(app);
  await app.service.optimize();
  expect(await app.sql('select id from search_journal')).toHaveLength(ROWS);
  expect(await app.sql('select id from search_index where length(covered) > 1000')).toEqual([]);
  expect(await parts(app)).toHaveLength(2);

  const readsRows = async () => {
    const next = await openOrm([Note], { database, search, schema: false });
    const queries = await next.queriesOf(async () => expect(await count(next, 'common')).toBe(ROWS - 1));
    await next.orm.close();
    return queries.some(query => query.includes('row_keys'));
  };
  expect(await readsRows()).toBe(false);
  await app.orm.close();
  const admin = await openOrm([Note], { database, search: false, schema: false });
  await admin.sql("update search_blob set data = ? where name = 'covered' and chunk = 1", [Buffer.from('[damaged')]);
  expect([await readsRows(), app.errors]).toEqual([true, []]);
});

test('alerts follow a long journal, and its parts are cleared away', async () => {
  const app = await openOrm([Note], { search: { triggers: true } });
  const alerts = listen(app);
  await app.service.savedSearches.save('ann', 'rare', Note, 'rare');
  expect(await alerts()).toEqual([]);
  await insertAll(app);
  expect(await alerts()).toEqual(['rare:7']);
  await app.service.optimize();
  expect(await app.sql('select id from search_journal')).toEqual([]);
  await app.save(em => em.create(Note, { id: 'last', text: 'rare' }));
  expect(await alerts()).toEqual(['rare:last']);
  await eventually(async () => expect(await parts(app)).toEqual([]));
  expect(app.errors).toEqual([]);
});

test('many keys are journalled in statements of a bounded size', async () => {
  const app = await openOrm([Note]);
  await app.service.sync();
  const keys = Array.from({ length: ROWS }, (_, i) => String(i).padStart(200, '0'));
  await app.sql(`insert into note (id, text) values ('${keys[0]}', 'marked'), ('${keys.at(-1)}', 'marked')`);
  const queries = await app.queriesOf(() => app.service.index(Note, keys));
  expect(queries.filter(query => /insert into \S*search_journal/.test(query))).toHaveLength(2);
  expect(await app.keys(Note, 'marked')).toEqual([keys[0], keys.at(-1)]);
});
