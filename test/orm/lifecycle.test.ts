import { expect, test } from '@jest/globals';
import { EntitySchema } from '@mikro-orm/core';
import { defineSearchable, memoryStorage } from '../../src/index.js';
import { addItems, Item } from '../support/Item.js';
import { eventually, newDatabase, openOrm } from '../support/orm.js';

const journalLength = async app => (await app.sql('select id from search_journal')).length;

function noteEntity(definition) {
  const Note = new EntitySchema({
    name: 'Note',
    properties: { id: { type: 'number', primary: true }, text: { type: 'string' } },
  });
  defineSearchable(Note, definition);
  return Note;
}

test('inserts, updates, deletes and upserts show in the next search', async () => {
  const app = await openOrm([Item]);
  await app.service.sync();
  await addItems(app, 'one', 'two', 'three');
  expect(await app.keys(Item, 'one two three')).toEqual([1, 2, 3]);
  await app.save(async em => {
    (await em.findOneOrFail(Item, 1)).subject = 'uno';
    em.remove(em.getReference(Item, '2'));
  });
  expect([await app.keys(Item, 'one two three'), await app.keys(Item, 'uno')]).toEqual([[3], [1]]);

  const row = { body: '', status: 'open', views: 0 };
  await app.orm.em.fork().upsert(Item, { ...row, id: 3, subject: 'tres', code: 'c' });
  expect(await app.keys(Item, 'tres')).toEqual([3]);
  await app.orm.em.fork().upsertMany(Item, [
    { ...row, code: 'd', subject: 'fresh' },
    { ...row, code: 'c', subject: 'changed' },
  ]);
  const [fresh] = await app.sql("select id from item where code = 'd'");
  expect([await app.keys(Item, 'fresh'), await app.keys(Item, 'changed')]).toEqual([[fresh.id], [3]]);
  expect(app.errors).toEqual([]);
});

test('a flush writes one journal statement, which holds no content', async () => {
  const app = await openOrm([Item], { search: { writeOnly: true } });
  const queries = await app.queriesOf(() => addItems(app, ...Array.from({ length: 700 }, () => 'secret')));
  expect(queries.filter(query => query.includes('search_journal'))).toHaveLength(1);
  expect(JSON.stringify(await app.sql('select * from search_journal'))).not.toContain('secret');
});

test('rows from before the plugin are indexed at first use, and a restart reads none of them again', async () => {
  const database = newDatabase();
  const before = await openOrm([Item], { database, search: false });
  await addItems(before, ...Array.from({ length: 2100 }, (_, i) => `row n${i}`));
  const first = await openOrm([Item], { database });
  expect(await first.keys(Item, 'row')).toHaveLength(2100);
  await addItems(first, 'late');
  await first.orm.close();

  const second = await openOrm([Item], { database });
  const queries = await second.queriesOf(async () => {
    expect(await second.keys(Item, 'late n2099')).toEqual([2100, 2101]);
  });
  expect(queries.filter(query => !/select .* from \S*search_/.test(query))).toEqual([]);
  expect([first.errors, second.errors]).toEqual([[], []]);
});

test('the background checkpoints, and empties the journal and old blobs', async () => {
  const app = await openOrm([Item]);
  await addItems(app, 'one');
  await app.service.sync();
  await app.save(async em => ((await em.findOneOrFail(Item, 1)).subject = 'two'));
  await eventually(async () => {
    expect(await journalLength(app)).toBe(0);
    expect(await app.sql('select name from search_blob')).toHaveLength(2);
  });
  expect(await app.keys(Item, 'two')).toEqual([1]);
});

test('reindex picks up what bypassed the ORM', async () => {
  const app = await openOrm([Item]);
  await addItems(app, 'one');
  await app.service.sync();
  await app.sql("update item set subject = 'two'");
  expect(await app.keys(Item, 'two')).toEqual([]);
  await app.service.reindex();
  expect(await app.keys(Item, 'two')).toEqual([1]);
  expect(await app.sql('select id from search_index')).toHaveLength(1);
});

test('missing tables give an error that says what to do', async () => {
  const database = newDatabase();
  await openOrm([Item], { database, search: false });
  const app = await openOrm([Item], { database, schema: false });
  const expected = { code: 'MISSING_TABLES', message: expect.stringMatching(/Update the schema.*migration/) };
  await expect(app.keys(Item, 'x')).rejects.toMatchObject(expected);
  await expect(addItems(app, 'x')).rejects.toMatchObject(expected);
  await app.orm.schema.update();
  await addItems(app, 'x');
  expect(await app.keys(Item, 'x')).toHaveLength(1);
});

test('the schema is stable once it is created', async () => {
  // Not Item: on MySQL, the ORM itself alters a text column with a default again and again.
  const app = await openOrm([noteEntity({ fields: { text: {} } })]);
  expect((await app.orm.schema.getUpdateSchemaSQL({ wrap: false })).trim()).toBe('');
});

test.each([
  [
    'a flipped bit',
    app => app.sql("update search_blob set data = ? where name like '%.segment'", [Buffer.from('SRCH garbage bytes')]),
  ],
  ['a missing blob', app => app.sql("delete from search_blob where name like '%.segment'")],
])('%s is logged, and the index is rebuilt', async (_, damage) => {
  const database = newDatabase();
  const first = await openOrm([Item], { database });
  await addItems(first, 'one');
  await first.service.sync();
  await damage(first);
  await first.orm.close();
  const second = await openOrm([Item], { database });
  expect(await second.keys(Item, 'one')).toEqual([1]);
  expect(second.log.join()).toMatch(/Rebuilding the index of Item.*damaged: blob/);
});

test('a changed mapping rebuilds and says so; a changed boost does not', async () => {
  const database = newDatabase();
  const start = async definition => {
    const Note = noteEntity(definition);
    const app = await openOrm([Note], { database });
    await app.orm.em.fork().upsert(Note, { id: 1, text: 'loved' });
    const found = await app.keys(Note, 'loving');
    await app.orm.close();
    return [found, app.log.filter(line => line.includes('its mapping has changed')).length];
  };
  expect(await start({ fields: { text: {} } })).toEqual([[], 0]);
  expect(await start({ fields: { text: { boost: 3 } } })).toEqual([[], 0]);
  expect(await start({ fields: { text: { analyzer: 'english' } } })).toEqual([[1], 1]);
  expect(await start({ fields: { text: { analyzer: 'english' } }, version: 2 })).toEqual([[1], 1]);
  expect(await start({ fields: { text: { analyzer: 'english' } }, when: () => false })).toEqual([[], 1]);
});

test('memory storage keeps nothing in the database, and every process has its own index', async () => {
  const database = newDatabase();
  const a = await openOrm([Item], { database, search: { storage: memoryStorage() } });
  const b = await openOrm([Item], { database, search: { storage: memoryStorage() } });
  await a.service.sync();
  await b.service.sync();
  await addItems(a, 'one');
  await a.service.optimize();
  expect(await b.keys(Item, 'one')).toEqual([1]);
  await b.service.optimize();
  expect([await journalLength(a), await a.sql('select id from search_blob')]).toEqual([0, []]);
  expect([a.log, b.log]).toEqual([[], []]);
});

test('nothing runs after close', async () => {
  const app = await openOrm([Item], { debug: ['query'], search: { consistency: 'eventual', pollInterval: 10 } });
  await app.service.sync();
  await addItems(app, 'one');
  await app.orm.close();
  const logged = app.log.length;
  await new Promise(resolve => setTimeout(resolve, 200));
  expect([app.log.length, app.errors]).toEqual([logged, []]);
});

test('two ORMs that share a class both follow their own writes', async () => {
  const apps = [await openOrm([Item]), await openOrm([Item])];
  for (const app of apps) {
    await addItems(app, 'before');
    await app.service.sync();
    await addItems(app, 'after');
    expect(await app.keys(Item, 'after')).toEqual([2]);
  }
});

test.each([{}, { onConflictAction: 'ignore' }])('upserts by a unique column alone are found (%j)', async options => {
  const Label = new EntitySchema({
    name: 'Label',
    properties: { id: { type: 'number', primary: true }, name: { type: 'string', unique: true } },
  });
  defineSearchable(Label);
  const app = await openOrm([Label]);
  await app.save(em => ['old', 'older'].map(name => em.create(Label, { name })));
  await app.service.sync();
  await app.orm.em.fork().upsertMany(
    Label,
    ['old', 'new', 'older', 'newer'].map(name => ({ name })),
    options,
  );
  expect(await app.keys(Label, 'new newer')).toHaveLength(2);
  expect(await app.service.verify()).toEqual({ missing: [], stale: [], orphaned: [] });
});

test('with triggers, a long journal is emptied although the ORM has written nothing', async () => {
  const app = await openOrm([Item], { search: { triggers: true, pollInterval: 50 } });
  await app.service.sync();
  await app.sql(`insert into item (subject, body, status, views) values ${Array(1100).fill("('raw', '', '', 0)")}`);
  await eventually(async () => expect(await journalLength(app)).toBe(0));
  expect(await app.keys(Item, 'raw')).toHaveLength(1100);
});

test('an index that cannot catch up does not keep another from its checkpoint', async () => {
  const Note = noteEntity();
  const app = await openOrm([Note, Item]);
  await app.service.sync();
  await app.queriesOf(async () => {
    await app.save(em => em.create(Note, { text: 'first' }));
    // The background applies the row, and puts this index first in line for a checkpoint.
    await eventually(() => expect(app.log.join()).toMatch(/from .note. as/));
  });
  await app.orm.em.fork().transactional(async em => {
    await app.searcher(em).index(Note, [1]);
    await em.execute('alter table note rename to gone');
  });
  await addItems(app, 'one');
  await eventually(async () =>
    expect(await app.sql("select id from search_journal where source = 'item'")).toEqual([]),
  );
  expect(app.errors[0]).toMatchObject({ code: 'DATABASE_FAILED' });
});
