import { describe, expect, test } from '@jest/globals';
import { BigIntType, EntitySchema } from '@mikro-orm/core';
import { defineSearchable } from '../../src/index.js';
import { coordinatorOf } from '../../src/service/coordinatorOf.js';
import { addItems, Item } from '../support/Item.js';
import { dialect, newDatabase, openOrm, ormMajor } from '../support/orm.js';

const search = { triggers: true };
const id = { type: 'number', primary: true };
const text = { type: 'string' };
const testIf = condition => (condition ? test : () => {});

function searchable(name, properties = {}, options = {}) {
  const entity = new EntitySchema({ name, properties: { id, text, ...properties }, ...options });
  defineSearchable(entity, { fields: { text: {} } });
  return entity;
}

async function triggerNames(app) {
  const query = {
    sqlite: "select name from sqlite_master where type = 'trigger'",
    postgresql:
      "select tgname as name from pg_trigger where not tgisinternal union select proname from pg_proc where proname like 'search%'",
    mysql: 'select trigger_name as name from information_schema.triggers where event_object_schema = database()',
  };
  return (await app.sql(query[dialect])).map(row => row.name).sort();
}

function verified(app, entity, transaction?) {
  const coordinator = coordinatorOf(app.orm.em);
  return coordinator.triggersVerified(coordinator.keeper(coordinator.catalog.get(entity)), transaction);
}

/** Whether a raw insert into `note` is found. */
async function seesRawInsert(app, Note, key) {
  await app.keys(Note, 'raw');
  await app.sql(`insert into note (id, text) values (${key}, 'raw')`);
  return (await app.keys(Note, 'raw')).includes(key);
}

describe('writes that bypass the unit of work', () => {
  test('are all in the next search, and return what they would without triggers', async () => {
    const app = await openOrm([Item], { search });
    await addItems(app, ...Array.from({ length: 20 }, () => 'old'));
    expect(await app.keys(Item, 'old')).toHaveLength(20);
    const em = app.orm.em.fork();
    const row = { body: '', status: 'open', views: 0 };

    expect(await em.nativeDelete(Item, { id: [1, 2, 3] })).toBe(3);
    expect(await app.keys(Item, 'old')).toHaveLength(17);
    expect(await em.nativeUpdate(Item, { id: { $gt: 18 } }, { subject: 'new' })).toBe(2);
    expect(await em.insert(Item, { ...row, subject: 'new' })).toBe(21);
    await em.insertMany(Item, [
      { ...row, subject: 'new' },
      { ...row, subject: 'new' },
    ]);
    await em.createQueryBuilder(Item).update({ subject: 'new' }).where({ id: 4 }).execute();
    await app.sql('update item set id = 99 where id = 19');
    expect(await app.keys(Item, 'new')).toEqual([4, 20, 21, 22, 23, 99]);
    expect(await app.keys(Item, 'old')).toHaveLength(14);
    expect([app.errors, await verified(app, Item)]).toEqual([[], true]);
  });

  test('are seen in their own transaction, and leave with its rollback', async () => {
    const app = await openOrm([Item], { search });
    await addItems(app, 'dune');
    const em = app.orm.em.fork();
    await em.begin();
    await em.nativeUpdate(Item, {}, { subject: 'emma' });
    expect(await verified(app, Item, em.getTransactionContext())).toBe(true);
    expect(await app.keys(Item, 'emma', em)).toEqual([1]);
    await em.rollback();
    expect([await app.keys(Item, 'dune'), await app.keys(Item, 'emma')]).toEqual([[1], []]);
  });

  test('reach the documents that embed the rows, through links and cascades', async () => {
    const Author = new EntitySchema({ name: 'Author', properties: { id, text } });
    const Tag = new EntitySchema({
      name: 'Tag',
      properties: { id, text, books: { kind: 'm:n', entity: () => Book, mappedBy: 'tags' } },
    });
    const Book = new EntitySchema({
      name: 'Book',
      properties: {
        id,
        text,
        author: { kind: 'm:1', entity: () => Author, deleteRule: 'cascade' },
        tags: { kind: 'm:n', entity: () => Tag, inversedBy: 'books' },
      },
    });
    const fields = ['text'];
    defineSearchable(Tag, { embedded: { books: { fields } } });
    defineSearchable(Book, { fields: { text: {} }, embedded: { author: { fields }, tags: { fields } } });
    const app = await openOrm([Author, Tag, Book], { search });
    await app.service.sync();
    await app.sql("insert into author (id, text) values (1, 'herbert'), (2, 'austen')");
    await app.sql("insert into book (id, text, author_id) values (1, 'dune', 1), (2, 'emma', 2)");
    await app.sql("insert into tag (id, text) values (7, 'classic'), (8, 'sand')");
    expect([await app.keys(Book, 'classic'), await app.keys(Tag, 'dune')]).toEqual([[], []]);

    await app.sql('insert into book_tags (book_id, tag_id) values (1, 7), (1, 8)');
    expect([await app.keys(Book, 'classic'), await app.keys(Tag, 'dune')]).toEqual([[1], [7, 8]]);
    await app.sql('update book_tags set book_id = 2 where tag_id = 7');
    expect([await app.keys(Book, 'classic'), await app.keys(Tag, 'dune')]).toEqual([[2], [8]]);
    await app.sql("update author set text = 'jane' where id = 2");
    expect([await app.keys(Book, 'jane'), await app.keys(Book, 'austen')]).toEqual([[2], []]);
    // MySQL fires no trigger for the rows that these take with them.
    await app.sql('delete from tag where id = 7');
    await app.sql('delete from author where id = 1');
    expect([await app.keys(Book, 'classic dune'), await app.keys(Tag, 'dune')]).toEqual([[], []]);
    expect(app.errors).toEqual([]);
  });

  const binary = { sqlite: 'blob', postgresql: 'bytea', mysql: 'varbinary(16)' }[dialect];
  test.each([
    ['text', { id: text }, { id: `a"b\\c'é\u0001 ?😀` }],
    ['uuid', { id: { type: 'uuid' } }, { id: '0a1b2c3d-0000-4000-8000-00000000abcd' }],
    // SQLite's driver reads larger ones inexactly.
    ['bigint', { id: { type: new BigIntType('string') } }, { id: `900719925474099${dialect === 'sqlite' ? 1 : 3}` }],
    ['date', { id: { type: 'Date', length: 3 } }, { id: new Date('2024-02-29T23:59:58.123Z') }],
    ['binary', { id: { type: 'Buffer', columnType: binary } }, { id: Buffer.from([0, 171, 255]) }],
    ['composite', { id: { type: 'number' }, order: text }, { id: 5, order: 'x,y' }],
  ])('are found by a %s key', async (_kind, keys, key) => {
    const primaries = Object.entries(keys).map(([name, type]) => [name, { ...type, primary: true }]);
    const Note = searchable('Note', Object.fromEntries(primaries));
    const app = await openOrm([Note], { search });
    await app.service.sync();
    await app.orm.em.fork().insert(Note, { ...key, text: 'first' });
    expect(await app.keys(Note, 'first')).toHaveLength(1);
    await app.sql("update note set text = 'second'");
    expect([await app.keys(Note, 'first'), await app.keys(Note, 'second')]).toEqual([[], [expect.anything()]]);
    await app.sql('delete from note');
    expect([await app.keys(Note, 'second'), app.errors]).toEqual([[], []]);
  });

  testIf(ormMajor >= 7)('include those to a subtype with a table of its own', async () => {
    const Animal = new EntitySchema({ name: 'Animal', inheritance: 'tpt', properties: { id } });
    const Dog = new EntitySchema({ name: 'Dog', extends: Animal, properties: { text } });
    defineSearchable(Dog, { fields: { text: {} } });
    const app = await openOrm([Animal, Dog], { search });
    await app.save(em => em.create(Dog, { id: 1, text: 'collie' }));
    expect(await app.keys(Dog, 'collie')).toEqual([1]);
    await app.sql("update dog set text = 'pug'");
    expect([await app.keys(Dog, 'pug'), app.errors]).toEqual([[1], []]);
  });

  testIf(dialect === 'postgresql')('include TRUNCATE', async () => {
    const app = await openOrm([Item], { search });
    await addItems(app, 'gone', 'gone');
    expect(await app.keys(Item, 'gone')).toEqual([1, 2]);
    await app.sql('truncate item');
    expect(await app.keys(Item, 'gone')).toEqual([]);
  });

  testIf(dialect === 'postgresql')("stay within their tenant's schema", async () => {
    const Note = searchable('Note', {}, { schema: '*' });
    const app = await openOrm([Note], { search });
    await app.orm.schema.create({ schema: 'north' });
    await app.orm.schema.update({ schema: 'south' });
    const found = () =>
      Promise.all(['north', 'south'].map(schema => app.keys(Note, 'raw', app.orm.em.fork({ schema }))));
    expect(await found()).toEqual([[], []]);
    await app.sql("insert into north.note values (1, 'raw'); insert into south.note values (1, 'other'), (2, 'raw')");
    await app.orm.schema.update();
    expect([await found(), app.errors]).toEqual([[[1], [2]], []]);
    expect(await app.orm.schema.getUpdateSchemaSQL({ schema: 'north' })).toBe('');
    await app.orm.schema.drop({ schema: 'north' });
    await app.orm.schema.dropNamespace('north');
  });
});

describe('the schema generator', () => {
  test('creates, clears, refreshes and drops with the triggers, and finds nothing to update', async () => {
    const Note = searchable('Note');
    const app = await openOrm([Note], { search, schema: false });
    const { schema } = app.orm;
    for (const [key, change] of ['create', 'update', 'clear', 'refresh'].entries()) {
      await schema[change]();
      expect(await schema.getUpdateSchemaSQL()).toBe('');
      expect(await seesRawInsert(app, Note, key + 1)).toBe(true);
    }
    expect(await app.keys(Note, 'raw')).toEqual([4]);
    await schema.drop();
    expect([await triggerNames(app), app.errors]).toEqual([[], []]);
  });

  test('keeps the triggers, and the index, when it alters or rebuilds a table', async () => {
    const database = newDatabase();
    const before = await openOrm([searchable('Note', { rank: { type: 'number' } })], { database, search });
    await before.service.sync();
    const indexes = await before.sql('select id from search_index');
    const Note = searchable('Note', { rank: { type: 'string', nullable: true } });
    const app = await openOrm([Note], { database, search });
    expect(await seesRawInsert(app, Note, 1)).toBe(true);
    expect(await app.sql('select id from search_index')).toEqual(indexes);
    expect([await app.orm.schema.getUpdateSchemaSQL(), app.errors]).toEqual(['', []]);
  });

  test('removes them when the option is off, and switching it on again catches up with what was missed', async () => {
    const database = newDatabase();
    const Note = searchable('Note');
    await openOrm([Note], { database, search });
    const off = await openOrm([Note], { database });
    expect([await triggerNames(off), await verified(off, Note)]).toEqual([[], false]);
    expect(await seesRawInsert(off, Note, 1)).toBe(false);

    const on = await openOrm([Note], { database, search });
    expect([await on.keys(Note, 'raw'), await off.keys(Note, 'raw')]).toEqual([[1], [1]]);
  });

  test("rebuilds no other table's index when it adds them, though its name ends alike", async () => {
    const database = newDatabase();
    const FootNote = searchable('FootNote');
    const unwatched = new EntitySchema({ name: 'Note', properties: { id, text } });
    const before = await openOrm([FootNote, unwatched], { database, search });
    await before.service.sync();
    const indexes = await before.sql('select id from search_index');
    const app = await openOrm([FootNote, searchable('Note')], { database, search });
    expect([indexes.length, await app.sql('select id from search_index')]).toEqual([1, indexes]);
  });

  test("puts them in a migration's up script, and takes them out in its down script", async () => {
    const database = newDatabase();
    const Note = searchable('Note');
    await openOrm([Note], { database });
    const app = await openOrm([Note], { database, search, schema: false });
    const { up, down } = await app.orm.schema.getUpdateSchemaMigrationSQL({ wrap: false });
    await app.orm.schema.execute(up);
    expect(await seesRawInsert(app, Note, 1)).toBe(true);
    await app.orm.schema.execute(down);
    expect(await triggerNames(app)).toEqual([]);
  });

  test('is named as the fix for missing triggers, once, while searches go on', async () => {
    const database = newDatabase();
    await addItems(await openOrm([Item], { database }), 'dune');
    const app = await openOrm([Item], { database, search, schema: false });
    expect([await app.keys(Item, 'dune'), await app.keys(Item, 'dune')]).toEqual([[1], [1]]);
    expect(app.errors).toMatchObject([
      { code: 'MISSING_TRIGGERS', entityName: 'Item', message: expect.stringMatching(/on item .*schema\.update/) },
    ]);
    expect(await verified(app, Item)).toBe(false);
    await app.orm.schema.update();
    expect(await verified(app, Item)).toBe(true);
  });

  testIf(dialect === 'postgresql')('replaces a trigger that is disabled', async () => {
    const Note = searchable('Note');
    const app = await openOrm([Note], { search });
    await app.sql('alter table note disable trigger user');
    expect([await verified(app, Note), await seesRawInsert(app, Note, 1)]).toEqual([false, false]);
    await app.orm.schema.update();
    expect([await verified(app, Note), await app.keys(Note, 'raw')]).toEqual([true, [1]]);
  });
});
