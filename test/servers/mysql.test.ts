import { randomBytes } from 'node:crypto';
import { expect, test } from '@jest/globals';
import { EntitySchema } from '@mikro-orm/core';
import { defineSearchable } from '../../src/index.js';
import { eventually, newDatabase, openOrm } from '../support/orm.js';
import { useServer } from './support/useServer.js';

const server = useServer('mysql');
const search = { triggers: true };

const Note = new EntitySchema({
  name: 'Note',
  properties: { id: { type: 'string', primary: true }, text: { type: 'string' } },
});
defineSearchable(Note, { fields: { text: {} } });

/** Opens the database of `admin` as a new user, who has only these privileges on it. */
async function openAsUser(admin, privileges) {
  const [user, dbName] = [`user_${randomBytes(6).toString('hex')}`, admin.orm.config.get('dbName')];
  await admin.sql(`create user ${user}`);
  await admin.sql(`grant ${privileges} on ${dbName}.* to ${user}`);
  const clientUrl = server.url.replace('root@', `${user}@`);
  return openOrm([Note], { database: { clientUrl, dbName }, search, schema: false });
}

async function seesRawInsert(app, id) {
  await app.service.sync();
  await app.sql("insert into note (id, text) values (?, 'raw')", [id]);
  return (await app.keys(Note, 'raw')).includes(id);
}

test('with the binary log on, a user without SUPER creates triggers once the server trusts creators', async () => {
  const admin = await openOrm([Note], { database: newDatabase(server.url), search: false });
  const app = await openAsUser(admin, 'all');
  await expect(app.orm.schema.update()).rejects.toThrow('log_bin_trust_function_creators');
  await admin.sql('set global log_bin_trust_function_creators = on');
  await app.orm.schema.update();
  expect([await seesRawInsert(app, 'a'), app.errors]).toEqual([true, []]);
});

test.each([
  ['select, insert, update, delete, trigger', []],
  ['select, insert, update, delete', [{ code: 'MISSING_TRIGGERS' }]],
])('triggers fire for a user with %s, but only that privilege lets the check see them', async (privileges, errors) => {
  const admin = await openOrm([Note], { database: newDatabase(server.url), search });
  const app = await openAsUser(admin, privileges);
  expect([await seesRawInsert(app, 'a'), app.errors]).toMatchObject([true, errors]);
});

test.each([
  ['utf8mb4', 'utf8mb4_0900_as_cs'],
  ['utf8mb4', 'utf8mb4_bin'],
  ['latin1', 'latin1_swedish_ci'],
])('tables may be in %s with the collation %s', async (charset, collate) => {
  const app = await openOrm([Note], { database: newDatabase(server.url), search, charset, collate });
  expect(await seesRawInsert(app, 'é')).toBe(true);
  await app.save(em => em.create(Note, { id: 'ü', text: 'raw' }));
  await eventually(async () => expect(await app.sql('select id from search_journal')).toEqual([]));
  expect([await app.keys(Note, 'raw'), app.errors]).toEqual([['é', 'ü'], []]);
});

test('a bulk write is checkpointed, though the ids of its journal rows exceed the packet limit', async () => {
  const admin = await openOrm([Note], { database: newDatabase(server.url), search });
  await admin.sql('set global max_allowed_packet = 2097152');
  try {
    const app = await openAsUser(admin, 'all');
    await app.service.sync();
    const numbers = 'with recursive n(i) as (select 1 union all select i + 1 from n where i < 250)';
    await app.sql(`insert into note (id, text) ${numbers} select concat(a.i, '-', b.i), 'bulk' from n a, n b`);
    await app.service.optimize();
    expect(await app.searcher().count(Note, 'bulk')).toBe(62_500);
    expect([await app.sql('select id from search_journal'), app.errors]).toEqual([[], []]);
  } finally {
    await admin.sql('set global max_allowed_packet = default');
  }
}, 240_000);
