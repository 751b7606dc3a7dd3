import { expect, test } from '@jest/globals';
import { EntitySchema, Type } from '@mikro-orm/core';
import { defineSearchable, memoryStorage } from '../../src/index.js';
import { coordinatorOf } from '../../src/service/coordinatorOf.js';
import { addItems, Item } from '../support/Item.js';
import { dialect, eventually, gate, newDatabase, openOrm } from '../support/orm.js';

const many = (count, subject) => Array.from({ length: count }, () => subject);
const rename = (app, id, subject) => app.save(async em => ((await em.findOneOrFail(Item, id)).subject = subject));
const insertRows = (app, count) =>
  app.sql(`insert into item (subject, body, status, views) values ${many(count, "('row', '', 'open', 0)")}`);
const journalLength = async app => (await app.sql('select id from search_journal')).length;

function defineNote(definition, textType = 'string') {
  const Author = new EntitySchema({
    name: 'Author',
    properties: { id: { type: 'number', primary: true }, name: { type: 'string' } },
  });
  const Note = new EntitySchema({
    name: 'Note',
    properties: {
      id: { type: 'number', primary: true },
      text: { type: textType },
      author: { kind: 'm:1', entity: () => Author, nullable: true, deleteRule: 'no action' },
    },
  });
  defineSearchable(Note, definition);
  return { Author, Note, entities: [Author, Note] };
}

/** A memory storage whose writes wait while `hold` is set. */
function slowStorage() {
  const storage = memoryStorage();
  const control = { hold: undefined, reached: gate() };
  const write = storage.blobs.write;
  storage.blobs.write = async (...args) => {
    const { hold } = control;
    if (hold) control.reached.open();
    await hold?.opened;
    return write(...args);
  };
  return { storage, control };
}

test('rows deleted behind the ORM leave no holes, and the index heals', async () => {
  const app = await openOrm([Item]);
  await addItems(app, ...many(20, 'report'));
  await app.service.sync();
  await app.orm.em.fork().nativeDelete(Item, { id: [2, 5, 17] });
  const { total, results } = await app.searcher().search(Item, 'report');
  expect([total, results.map(item => item.id)]).toEqual([17, [1, 3, 4, 6, 7, 8, 9, 10, 11, 12]]);
  expect(await app.keys(Item, 'report')).toHaveLength(17);
});

test('verify lists exactly the rows that were changed behind the ORM, and repair re-reads only those', async () => {
  const app = await openOrm([Item]);
  await addItems(app, ...many(5, 'old'));
  await app.service.sync();
  await app.sql("update item set subject = 'new' where id = 2");
  await app.sql('update item set views = 9 where id = 3');
  await app.sql('delete from item where id = 4');
  await app.sql("insert into item (id, subject, body, status, views) values (9, 'new', '', 'open', 0)");
  const row = key => [{ entityName: 'Item', key }];
  const expected = { missing: row(9), stale: row(2), orphaned: row(4) };
  expect(await app.service.verify()).toEqual(expected);
  expect(await app.service.verify(Item, { repair: true })).toEqual(expected);
  expect(await app.service.verify(Item)).toEqual({ missing: [], stale: [], orphaned: [] });
  expect([await app.keys(Item, 'old'), await app.keys(Item, 'new')]).toEqual([
    [1, 3, 5],
    [2, 9],
  ]);
});

class Touchy extends Type {
  convertToJSValue(value) {
    if (value === 'unreadable') throw new Error('cannot decode');
    return value;
  }
  getColumnType = () => 'varchar(255)';
}

test.each(['poison', 'unreadable'])('a row that is %s is reported once, and blocks no other', async bad => {
  const value = note => (note.text === 'poison' ? JSON.parse('{') : note.text);
  const { Note, entities } = defineNote({ fields: { text: { value } } }, new Touchy());
  const database = newDatabase();
  const app = await openOrm(entities, { database });
  const texts = many(100, 'fine').with(49, bad).with(10, 'fine \u0001\u001b\u007f');
  await app.sql(`insert into note (id, text) values ${texts.map((_, i) => `(${i + 1}, ?)`).join()}`, texts);
  expect(await app.keys(Note, '')).toHaveLength(99);
  await app.service.optimize();
  expect(app.errors).toMatchObject([{ code: 'INDEXING_FAILED', entityName: 'Note', key: 50 }]);
  await app.orm.close();

  const restarted = await openOrm(entities, { database });
  expect((await restarted.service.stats()).indexes).toMatchObject([
    { documents: 99, failed: [{ entityName: 'Note', key: 50 }] },
  ]);
  await restarted.save(em => (em.getReference(Note, 50).text = 'fine'));
  expect((await restarted.service.stats()).indexes).toMatchObject([{ documents: 100, failed: [] }]);
  expect(restarted.errors).toEqual([]);
});

/** Its formula fails in the database for a row whose `amount` is negative. */
function defineGauge(hooks = {}) {
  const formula = {
    sqlite: "json(case when amount < 0 then '{' else amount end)",
    postgresql: 'sqrt(amount)',
    mysql: 'cast(1 as unsigned) + amount * 2',
  }[dialect];
  const number = { type: 'number' };
  const properties = { id: { ...number, primary: true }, amount: number, level: { ...number, formula } };
  const Gauge = new EntitySchema({ name: 'Gauge', properties, hooks });
  defineSearchable(Gauge);
  return Gauge;
}

test('a row that fails in SQL is reported by key and blocks no other, nor does a key that no row can have', async () => {
  const Gauge = defineGauge();
  const app = await openOrm([Gauge]);
  await app.sql('insert into gauge (id, amount) values (1, 1), (2, -1), (3, 1)');
  expect(await app.keys(Gauge, '')).toEqual([1, 3]);
  await app.sql('update gauge set amount = -amount where id < 3');
  await app.service.index(Gauge, [1, 2, '99999999999999999999']);
  expect(await app.keys(Gauge, '')).toEqual([2, 3]);
  expect(app.errors).toMatchObject([2, 1].map(key => ({ code: 'INDEXING_FAILED', key })));
  expect(await app.service.verify()).toEqual({ missing: [], stale: [], orphaned: [] });
});

test('no row is blamed for a missing column or a passing failure', async () => {
  let failures = 0;
  const Gauge = defineGauge({ onLoad: [() => (failures-- > 0 ? Promise.reject(new Error('busy')) : undefined)] });
  const app = await openOrm([Gauge]);
  await app.service.sync();
  await app.sql('alter table gauge rename column amount to moved');
  await app.sql('insert into gauge (id, moved) values (1, 1)');
  await app.service.index(Gauge, [1]);
  await expect(app.keys(Gauge, '')).rejects.toMatchObject({ code: 'DATABASE_FAILED' });
  failures = 1;
  await app.sql('alter table gauge rename column moved to amount');
  expect(await eventually(() => app.keys(Gauge, ''))).toEqual([1]);
  expect([failures < 0, app.errors.filter(error => error.code !== 'DATABASE_FAILED')]).toEqual([true, []]);
});

test('the log takes ten failed rows, and says where the others are', async () => {
  const { Note, entities } = defineNote({ fields: { text: { value: () => JSON.parse('{') } } });
  const app = await openOrm(entities, { search: { onError: undefined } });
  await app.save(em => many(30, 'bad').map(text => em.create(Note, { text })));
  expect((await app.service.stats()).indexes[0].failed).toHaveLength(30);
  expect(app.log).toEqual([...many(10, 'could not be indexed'), 'stats()'].map(text => expect.stringContaining(text)));
});

test('writes during a rebuild hold, and the old index serves until it ends', async () => {
  const { storage, control } = slowStorage();
  const app = await openOrm([Item], { search: { storage } });
  await insertRows(app, 1100);
  await app.service.sync();

  const progress = [];
  const hold = (control.hold = gate());
  const rebuilding = app.service.reindex(Item, { onProgress: step => progress.push(step) });
  await control.reached.opened;
  control.hold = undefined;
  await rename(app, 1, 'row changed');
  await app.save(em => em.remove(em.getReference(Item, 2)));
  await addItems(app, 'row added');
  await app.service.optimize(); // The old index's checkpoint must leave the journal to the new one.
  const found = async () => [(await app.keys(Item, 'row')).length, await app.keys(Item, 'changed added')];
  expect(await found()).toEqual([1100, [1, 1101]]);
  hold.open();
  await rebuilding;
  expect(await found()).toEqual([1100, [1, 1101]]);
  expect(progress).toEqual([1000, 1100].map(done => ({ entityName: 'Item', done, total: 1100 })));
  await eventually(async () => expect(await journalLength(app)).toBe(0));
});

test('an aborted rebuild leaves the old index and nothing else', async () => {
  const app = await openOrm([Item]);
  await insertRows(app, 1100);
  await app.service.sync();
  const before = await app.sql('select id, manifest from search_index');
  const controller = new AbortController();
  const rebuilding = app.service.reindex(Item, { signal: controller.signal, onProgress: () => controller.abort() });
  await expect(rebuilding).rejects.toMatchObject({ code: 'ABORTED' });
  expect(await app.sql('select id, manifest from search_index')).toEqual(before);
  expect(await app.keys(Item, 'row')).toHaveLength(1100);
});

test('when a slow checkpoint holds the first of two renames, the second name wins', async () => {
  const { storage, control } = slowStorage();
  const database = newDatabase();
  const [slow, quick] = [
    await openOrm([Item], { database, search: { storage } }),
    await openOrm([Item], { database, search: { storage } }),
  ];
  await addItems(slow, 'zero');
  await slow.service.sync();
  await rename(slow, 1, 'first');
  const hold = (control.hold = gate());
  const late = slow.service.optimize();
  await control.reached.opened;
  control.hold = undefined;
  await rename(quick, 1, 'second');
  await quick.service.optimize();
  hold.open();
  await late;
  for (const app of [slow, quick])
    expect([await app.keys(Item, 'first'), await app.keys(Item, 'second')]).toEqual([[], [1]]);
  expect([await storage.blobs.list(), slow.errors, quick.errors]).toEqual([
    [expect.any(String), expect.any(String)],
    [],
    [],
  ]);
});

test('in a rolling deploy each version keeps its index, and the old one journals what only the new one needs', async () => {
  const database = newDatabase();
  const [v1, v2] = [defineNote({}), defineNote({ embedded: { author: { fields: ['name'] } } })];
  const old = await openOrm(v1.entities, { database });
  await old.sql("insert into author (id, name) values (1, 'Ann')");
  await old.save(em => em.create(v1.Note, { id: 1, text: 'first', author: 1 }));
  await old.service.sync();
  const next = await openOrm(v2.entities, { database });
  await next.service.sync();

  await old.save(em => (em.getReference(v1.Author, 1).name = 'Bea'));
  await old.service.optimize();
  await next.save(em => em.create(v2.Note, { id: 2, text: 'second' }));
  await next.service.optimize();
  expect([await next.keys(v2.Note, 'bea second'), await old.keys(v1.Note, 'bea second')]).toEqual([[1, 2], [2]]);
  expect(await old.sql('select id from search_index')).toHaveLength(2);
});

test('an index that nobody keeps up expires, so the journal stays bounded, and it is rebuilt on return', async () => {
  const database = newDatabase();
  const storage = memoryStorage();
  const away = await openOrm([Item], { database, search: { storage } });
  await away.service.sync();
  await away.orm.close();

  const writer = await openOrm([Item], { database, search: { writeOnly: true, expireAfter: 1 } });
  await addItems(writer, 'missed');
  // The first trim notes that it lags, and the one in the background then drops it.
  await coordinatorOf(writer.orm.em).context.registry.trim();
  await addItems(writer, 'more');
  await eventually(async () => expect(await journalLength(writer)).toBe(0));
  expect(await writer.sql('select id from search_index')).toEqual([]);
  await expect(writer.keys(Item, '')).rejects.toMatchObject({ code: 'UNSUPPORTED' });
  const back = await openOrm([Item], { database, search: { storage } });
  expect(await back.keys(Item, 'missed')).toEqual([1]);
});

test('eventual consistency asks the database nothing, and catches up by polling', async () => {
  const database = newDatabase();
  const writer = await openOrm([Item], { database });
  const reader = await openOrm([Item], { database, search: { consistency: 'eventual', pollInterval: 200 } });
  await reader.service.sync();
  expect(await reader.queriesOf(() => reader.keys(Item, ''))).toEqual([]);
  await addItems(writer, 'late');
  await eventually(async () => expect(await reader.keys(Item, 'late')).toEqual([1]));
});

test('upkeep refuses an option of the wrong type', async () => {
  const { service } = await openOrm([Item]);
  for (const [method, options] of [
    ['verify', { repair: 'false' }],
    ['verify', { signal: new AbortController() }],
    ['reindex', { signal: new AbortController() }],
    ['reindex', { onProgress: true }],
  ]) {
    await expect(service[method](Item, options)).rejects.toMatchObject({ code: 'INVALID_OPTION' });
  }
});
