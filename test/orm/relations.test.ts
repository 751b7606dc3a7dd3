import { expect, test } from '@jest/globals';
import { EntitySchema } from '@mikro-orm/core';
import { defineSearchable, q } from '../../src/index.js';
import { defineLibrary } from '../support/library.js';
import { dialect, gate, openOrm } from '../support/orm.js';

/** Austen (1) wrote Emma (1) and Persuasion (2), Herbert (2) wrote Dune (3); Emma is tagged classic (1). */
async function openLibrary(mappings) {
  const library = defineLibrary(mappings);
  const { Publisher, Author, Book, Tag, Editor } = library;
  const app = await openOrm(library.entities);
  await app.save(em => {
    const [penguin, chilton] = ['Penguin', 'Chilton'].map((name, i) => em.create(Publisher, { id: i + 1, name }));
    const austen = em.create(Author, { id: 1, name: 'Austen', publisher: penguin });
    const herbert = em.create(Author, { id: 2, name: 'Herbert', publisher: chilton });
    const [classic] = ['classic', 'desert'].map((name, i) => em.create(Tag, { id: i + 1, name }));
    em.create(Book, { id: 1, name: 'Emma', author: austen, tags: [classic] });
    em.create(Book, { id: 2, name: 'Persuasion', author: austen });
    em.create(Book, { id: 3, name: 'Dune', author: herbert, editor: em.create(Editor, { id: 1, name: 'Lanier' }) });
  });
  await app.service.sync();
  return { ...library, app };
}

const id = { type: 'number', primary: true };
const text = { type: 'string' };

test('renaming an author alone re-indexes its unloaded books, as does renaming its publisher', async () => {
  const { app, Author, Book, Publisher } = await openLibrary();
  await app.save(async em => ((await em.findOneOrFail(Author, 1)).name = 'Bronte'));
  expect([await app.keys(Book, 'author.name:bronte'), await app.keys(Book, 'austen')]).toEqual([[1, 2], []]);
  await app.save(async em => ((await em.findOneOrFail(Publisher, 1)).name = 'Vintage'));
  expect(await app.keys(Book, q.match('author.publisher.name', 'vintage'))).toEqual([1, 2]);
  const [emma] = (await app.searcher().search(Book, 'emma', { populate: ['author'] })).results;
  expect(emma.author.name).toBe('Bronte');
});

test('a change that no document reads re-reads nothing', async () => {
  const { app, Author, Book } = await openLibrary();
  await app.save(async em => (await em.findOneOrFail(Author, 1)).visits++);
  const queries = await app.queriesOf(() => app.keys(Book, 'austen'));
  expect(queries.filter(query => !query.includes('search_'))).toEqual([]);
});

test('cascades are followed through rows that were never loaded, embedded or not', async () => {
  const { app, Publisher, Book, Author, Tag } = await openLibrary({ book: { embedded: {} } });
  await app.save(em => em.remove(em.getReference(Publisher, 1)));
  expect([await app.keys(Book, ''), await app.keys(Author, ''), await app.keys(Tag, 'emma')]).toEqual([[3], [2], []]);
});

test('a set-null is followed, also into a field that holds only the key', async () => {
  const { app, Editor, Book } = await openLibrary({ book: { fields: { editor: {} }, embedded: {} } });
  expect(await app.keys(Book, q.term('editor', 1))).toEqual([3]);
  await app.save(em => em.remove(em.getReference(Editor, 1)));
  expect(await app.keys(Book, q.term('editor', 1))).toEqual([]);
});

test.each(['owning', 'inverse'])('tags follow changes from the %s side', async side => {
  const { app, Book, Tag, Author } = await openLibrary();
  const change = (method, book, tag, populate) =>
    app.save(async em => {
      if (side === 'owning')
        (await em.findOneOrFail(Book, book, { populate: populate ? ['tags'] : [] })).tags[method](
          em.getReference(Tag, tag),
        );
      else
        (await em.findOneOrFail(Tag, tag, { populate: populate ? ['books'] : [] })).books[method](
          em.getReference(Book, book),
        );
    });
  const found = async () => [
    await app.keys(Book, 'desert'),
    await app.keys(Author, 'desert'),
    await app.keys(Tag, 'dune'),
  ];
  await change('add', 3, 2, false);
  expect(await found()).toEqual([[3], [2], [2]]);
  await change('remove', 3, 2, true);
  expect(await found()).toEqual([[], [], []]);

  await app.save(async em => {
    if (side === 'owning') (await em.findOneOrFail(Book, 1)).tags.removeAll();
    else (await em.findOneOrFail(Tag, 1, { populate: ['books'] })).books.removeAll();
  });
  expect([await app.keys(Book, 'classic'), await app.keys(Tag, 'emma')]).toEqual([[], []]);
});

test.each(['child', 'parent'])('moving a book by its %s updates both authors', async side => {
  const { app, Book, Author } = await openLibrary();
  await app.save(async em => {
    if (side === 'child') (await em.findOneOrFail(Book, 1, { fields: ['name'] })).author = em.getReference(Author, 2);
    else (await em.findOneOrFail(Author, 2)).books.add(em.getReference(Book, 1));
  });
  expect([await app.keys(Author, 'emma'), await app.keys(Book, 'herbert')]).toEqual([[2], [1, 3]]);
});

test('the inverse side of a one-to-one follows its owner', async () => {
  const { app, Profile, Author } = await openLibrary();
  await app.save(em => em.create(Profile, { id: 1, name: 'novelist', author: 1 }));
  expect(await app.keys(Author, 'novelist')).toEqual([1]);
  await app.save(async em => ((await em.findOneOrFail(Profile, 1)).author = em.getReference(Author, 2)));
  expect(await app.keys(Author, 'novelist')).toEqual([2]);
});

test('two transactions that each edit another book of one author both show', async () => {
  const { app, Book, Author } = await openLibrary();
  const flushed = [gate(), gate()];
  const edit = (book, name) =>
    app.orm.em.fork().transactional(async em => {
      (await em.findOneOrFail(Book, book)).name = name;
      await em.flush();
      await app.keys(Author, name, em);
      flushed[book - 1].open();
      if (dialect !== 'sqlite') await Promise.all(flushed.map(({ opened }) => opened));
    });
  await Promise.all([edit(1, 'Sanditon'), edit(2, 'Watsons')]);
  expect(await app.keys(Author, '+sanditon +watsons')).toEqual([1]);
});

test('`when` and computed values follow the relations that they declare', async () => {
  const { app, Book, Publisher, Tag } = await openLibrary({
    book: {
      when: book => book.author.publisher.name !== 'Penguin',
      dependsOn: ['author.publisher'],
      fields: { tagCount: { type: 'number', value: book => book.tags.length, dependsOn: ['tags'] } },
      embedded: {},
    },
  });
  expect(await app.keys(Book, '')).toEqual([3]);
  await app.save(async em => ((await em.findOneOrFail(Publisher, 1)).name = 'Vintage'));
  expect([await app.keys(Book, ''), await app.keys(Book, 'tagCount:1')]).toEqual([[1, 2, 3], [1]]);
  await app.save(em => em.remove(em.getReference(Tag, 1)));
  expect(await app.keys(Book, 'tagCount:0')).toEqual([1, 2, 3]);
});

test('index() marks an embedded row that was changed behind the ORM', async () => {
  const { app, Book, Publisher } = await openLibrary();
  await app.orm.em.fork().nativeUpdate(Publisher, 2, { name: 'Ace' });
  await app.service.index('Publisher', [2]);
  expect(await app.keys(Book, 'ace')).toEqual([3]);
  await expect(app.service.index(Book, ['x'])).rejects.toMatchObject({ code: 'INVALID_VALUE' });
});

test('a tree that embeds itself follows renames to its depth, and cascades to any depth', async () => {
  const Folder = new EntitySchema({
    name: 'Folder',
    properties: {
      id,
      name: text,
      parent: { kind: 'm:1', entity: () => Folder, nullable: true, deleteRule: 'cascade' },
    },
  });
  defineSearchable(Folder, { fields: { name: {} }, embedded: { parent: { fields: ['name', 'parent.name'] } } });
  const app = await openOrm([Folder]);
  for (let n = 1; n <= 8; n++)
    await app.save(em => em.create(Folder, { id: n, name: `f${n}`, parent: n > 1 ? n - 1 : null }));
  await app.service.sync();
  await app.save(async em => ((await em.findOneOrFail(Folder, 2)).name = 'renamed'));
  expect(await app.keys(Folder, 'renamed')).toEqual([2, 3, 4]);

  await app.save(em => em.create(Folder, { id: 9, name: 'f9' }));
  await app.save(async em => ((await em.findOneOrFail(Folder, 4)).parent = em.getReference(Folder, 9)));
  await app.service.sync();
  await app.save(em => em.remove(em.getReference(Folder, 9)));
  expect(await app.keys(Folder, '')).toEqual([1, 2, 3]);
});

test.each([false, true])(
  'emptying an unloaded one-to-many reaches its rows (orphanRemoval: %s)',
  async orphanRemoval => {
    const List = new EntitySchema({
      name: 'List',
      properties: { id, name: text, tasks: { kind: '1:m', entity: () => Task, mappedBy: 'list', orphanRemoval } },
    });
    const Task = new EntitySchema({
      name: 'Task',
      properties: { id, name: text, list: { kind: 'm:1', entity: () => List, nullable: true, inversedBy: 'tasks' } },
    });
    defineSearchable(List, { embedded: { tasks: {} } });
    defineSearchable(Task, { embedded: orphanRemoval ? {} : { list: { fields: ['name'] } } });
    const app = await openOrm([List, Task]);
    await app.save(em => em.create(List, { id: 1, name: 'home', tasks: [{ id: 1, name: 'sweep' }] }));
    await app.service.sync();
    await app.save(async em => (await em.findOneOrFail(List, 1)).tasks.removeAll());
    expect([await app.keys(List, 'sweep'), await app.keys(Task, 'home')]).toEqual([[], []]);
    expect(await app.keys(Task, 'sweep')).toEqual(orphanRemoval ? [] : [1]);
  },
);

test.each(['composite', 'own'])('a pivot entity with its %s key can be written directly', async key => {
  const Skill = new EntitySchema({ name: 'Skill', properties: { id, name: text } });
  const Person = new EntitySchema({
    name: 'Person',
    properties: { id, name: text, skills: { kind: 'm:n', entity: () => Skill, pivotEntity: () => Has, owner: true } },
  });
  const primary = key === 'composite';
  const Has = new EntitySchema({
    name: 'Has',
    properties: {
      ...(!primary && { id }),
      person: { kind: 'm:1', entity: () => Person, primary },
      skill: { kind: 'm:1', entity: () => Skill, primary },
    },
  });
  defineSearchable(Person, { embedded: { skills: { fields: ['name'] } } });
  const app = await openOrm([Skill, Person, Has]);
  await app.save(em => [em.create(Skill, { id: 1, name: 'welding' }), em.create(Person, { id: 1, name: 'Ann' })]);
  await app.service.sync();
  await app.save(em => em.create(Has, { ...(!primary && { id: 7 }), person: 1, skill: 1 }));
  expect(await app.keys(Person, 'welding')).toEqual([1]);
  await app.save(em => em.remove(em.getReference(Has, primary ? [1, 1] : 7)));
  expect(await app.keys(Person, 'welding')).toEqual([]);
});

/** Ann (1), Bob (2) and the skill welding (1), with no link yet. The rows of `Has` are the links. */
async function openSkills(relation, { properties = { id }, uniques = [], embedded = true } = {}) {
  const entity = (name, properties) => new EntitySchema({ name, properties: { id, ...properties } });
  const Skill = entity('Skill', { name: text });
  const primary = !('id' in properties);
  const Has = new EntitySchema({
    name: 'Has',
    uniques,
    properties: {
      person: { kind: 'm:1', entity: () => Person, primary },
      skill: { kind: 'm:1', entity: () => Skill, primary },
      ...properties,
    },
  });
  const Person = entity('Person', {
    name: text,
    skills: { kind: 'm:n', entity: () => Skill, owner: true, ...relation(Has) },
  });
  defineSearchable(Person, { embedded: embedded ? { skills: { fields: ['name'] } } : {} });
  const app = await openOrm([Skill, Person, Has]);
  await app.save(em => [
    em.create(Skill, { id: 1, name: 'welding' }),
    ...['Ann', 'Bob'].map((name, i) => em.create(Person, { id: i + 1, name })),
  ]);
  await app.service.sync();
  return { app, Has, Person, welders: () => app.keys(Person, 'welding') };
}

const asPivot = Has => ({ pivotEntity: () => Has });

test('an entity that maps the table of a pivot changes its links', async () => {
  const { app, Has, welders } = await openSkills(() => ({ pivotTable: 'has', fixedOrder: true }));
  await app.save(em => em.create(Has, { id: 7, person: 1, skill: 1 }));
  expect(await welders()).toEqual([1]);
});

test('an upsert that moves a link takes it from its former owner', async () => {
  const { app, Has, welders } = await openSkills(asPivot);
  await app.orm.em.fork().upsert(Has, { id: 7, person: 1, skill: 1 });
  expect(await welders()).toEqual([1]);
  await app.orm.em.fork().upsert(Has, { id: 7, person: 2, skill: 1 });
  expect(await welders()).toEqual([2]);
  await app.orm.em.fork().transactional(em => em.upsertMany(Has, [{ id: 7, person: 1, skill: 1 }]));
  expect([await welders(), app.errors]).toEqual([[1], []]);
});

test('so does one that runs beside another on the same entity manager', async () => {
  const { app, Has, welders } = await openSkills(asPivot);
  await app.orm.em.fork().upsert(Has, { id: 7, person: 1, skill: 1 });
  const [lookedUp, finish] = [gate(), gate()];
  const em = app.orm.em.fork({ cloneEventManager: true });
  em.getEventManager().registerSubscriber({
    async beforeUpsert({ entity }) {
      if (entity.id !== 7) return;
      lookedUp.open();
      await finish.opened;
    },
  });
  const slow = em.upsert(Has, { id: 7, person: 2, skill: 1 });
  await lookedUp.opened;
  await em.upsert(Has, { id: 8, person: 2, skill: 1 });
  expect(await welders()).toEqual([1, 2]);
  finish.open();
  await slow;
  expect(await welders()).toEqual([2]);
});

const code = { ...text, unique: true };

test.each([
  ['a unique column', { properties: { id, code } }, {}],
  ['unique columns', { properties: { id, code: text }, uniques: [{ properties: ['code', 'skill'] }] }, {}],
  ['a unique column beside a composite key', { properties: { code } }, { onConflictFields: ['code'] }],
])('an upsert that finds a link by %s takes it from its former owner', async (_, pivot, options) => {
  const { app, Has, welders } = await openSkills(asPivot, pivot);
  const linkTo = person => ({ code: 'a', person, skill: 1 });
  await app.save(em => em.create(Has, linkTo(1)));
  expect(await welders()).toEqual([1]);
  await app.orm.em.fork().upsert(Has, linkTo(2), { ...options });
  expect(await welders()).toEqual([2]);
  await app.orm.em.fork().transactional(em => em.upsertMany(Has, [linkTo(1)], { ...options }));
  expect(await welders()).toEqual([1]);
  const em = app.orm.em.fork();
  await em.upsert(Has, em.create(Has, linkTo(2), { persist: false }), { ...options });
  expect([await welders(), app.errors]).toEqual([[2], []]);
});

test('an upsert that cannot move a link does not look it up', async () => {
  const { app, Has, welders } = await openSkills(asPivot, { properties: {} });
  const queries = await app.queriesOf(() => app.orm.em.fork().upsert(Has, { person: 1, skill: 1 }));
  const beforeInsert = queries.slice(0, queries.findIndex(query => /insert (ignore )?into .has/.test(query)) + 1);
  expect([beforeInsert.filter(query => /\bhas\b/.test(query)).length, await welders()]).toEqual([1, [1]]);
});

if (dialect === 'postgresql') {
  test("an upsert of a tenant's link works with the schema of the call or of the entity manager", async () => {
    const entity = (name, more) => new EntitySchema({ name, schema: '*', properties: { id, ...more } });
    const Skill = entity('Skill', { name: text });
    const Has = entity('Has', {
      code,
      person: { kind: 'm:1', entity: () => Person },
      skill: { kind: 'm:1', entity: () => Skill },
    });
    const Person = entity('Person', { skills: { kind: 'm:n', entity: () => Skill, owner: true, ...asPivot(Has) } });
    defineSearchable(Person, { embedded: { skills: { fields: ['name'] } } });
    const app = await openOrm([Skill, Person, Has]);
    const schema = 'north';
    const north = () => app.orm.em.fork({ schema });
    await app.orm.schema.update({ schema });
    await north().insertMany(Person, [{ id: 1 }, { id: 2 }]);
    await north().insert(Skill, { id: 1, name: 'welding' });
    await app.service.sync({ schema });
    await app.orm.em.fork().upsert(Has, { code: 'a', person: 1, skill: 1 }, { schema });
    expect(await app.keys(Person, 'welding', north())).toEqual([1]);
    await north().upsert(Has, { code: 'a', person: 2, skill: 1 });
    expect(await app.keys(Person, 'welding', north())).toEqual([2]);
  });
}

test('index() marks the owner of a link whose key names it, also when the link is gone', async () => {
  const { app, Has, welders } = await openSkills(asPivot, { properties: {} });
  await app.orm.em.fork().insert(Has, { person: 2, skill: 1 });
  await app.service.index(Has, [2, 1]);
  expect(await welders()).toEqual([2]);
  await app.orm.em.fork().nativeDelete(Has, {});
  await app.service.index(Has, [{ person: 2, skill: 1 }]);
  expect(await welders()).toEqual([]);
});

test('index() refuses a link whose key does not name its owner, if an index reads such links', async () => {
  const { app, Has, Person, welders } = await openSkills(asPivot);
  await app.orm.em.fork().insert(Has, { id: 7, person: 2, skill: 1 });
  await expect(app.service.index(Has, 7)).rejects.toMatchObject({
    code: 'UNSUPPORTED',
    message: expect.stringContaining('index(Person, keys)'),
  });
  await app.service.index(Has, []);
  await app.service.index(Person, 2);
  expect(await welders()).toEqual([2]);

  const unread = await openSkills(asPivot, { embedded: false });
  await expect(unread.app.service.index(unread.Has, 7)).resolves.toBeUndefined();
});

test('two relations can share the table of their links', async () => {
  const Skill = new EntitySchema({ name: 'Skill', properties: { id, name: text } });
  const skills = { kind: 'm:n', entity: () => Skill, owner: true, pivotTable: 'has' };
  const Person = new EntitySchema({
    name: 'Person',
    properties: { id, skills, trades: { ...skills, where: { name: 'welding' } } },
  });
  defineSearchable(Person, { embedded: { trades: { fields: ['name'] } } });
  const app = await openOrm([Skill, Person]);
  await app.service.sync();
  await app.save(em => [em.create(Person, { id: 1 }), em.create(Skill, { id: 1, name: 'welding' })]);
  expect(await app.keys(Person, '')).toEqual([1]);
  await app.save(async em => (await em.findOneOrFail(Person, 1)).skills.add(em.getReference(Skill, 1)));
  expect(await app.keys(Person, 'welding')).toEqual([1]);
});

test("an entity on one of the extension's tables is refused", async () => {
  const Clash = new EntitySchema({ name: 'Clash', tableName: 'search_journal', properties: { id } });
  await expect(openOrm([Clash], { connect: false })).rejects.toThrow(/Duplicate table names.*search_journal/);
});

test("a cascade along a pivot entity's third relation takes the link, from both sides", async () => {
  const entity = (name, more = {}) => new EntitySchema({ name, properties: { id, name: text, ...more } });
  const goesWith = entity => ({ kind: 'm:1', entity, deleteRule: 'cascade' });
  const School = entity('School');
  const Course = entity('Course', { school: goesWith(() => School) });
  const Skill = entity('Skill', { people: { kind: 'm:n', entity: () => Person, mappedBy: 'skills' } });
  const Person = entity('Person', {
    skills: { kind: 'm:n', entity: () => Skill, pivotEntity: () => Has, owner: true, inversedBy: 'people' },
  });
  const Has = new EntitySchema({
    name: 'Has',
    properties: { id, person: goesWith(() => Person), skill: goesWith(() => Skill), course: goesWith(() => Course) },
  });
  defineSearchable(Person, { embedded: { skills: { fields: ['name'] } } });
  defineSearchable(Skill, { embedded: { people: { fields: ['name'] } } });
  const app = await openOrm([School, Course, Skill, Person, Has]);
  await app.save(em => em.create(Person, { id: 1, name: 'Ann' }));
  for (const name of ['welding', 'baking', 'rowing'])
    await app.save(em => em.create(Has, { person: 1, skill: { name }, course: { name, school: { name } } }));
  const found = async () => [
    await app.keys(Skill, 'ann'),
    await app.keys(Person, 'welding'),
    await app.keys(Person, 'baking'),
  ];
  expect(await found()).toEqual([[1, 2, 3], [1], [1]]);
  await app.save(em => em.remove(em.getReference(Course, 1)));
  expect(await found()).toEqual([[2, 3], [], [1]]);
  await app.save(async em => ((await em.findOneOrFail(Has, 3)).course = em.getReference(Course, 2)));
  await app.service.sync();
  await app.save(em => em.remove(em.getReference(School, 2)));
  expect([await found(), app.errors]).toEqual([[[], [], []], []]);
});

test('relations work between composite keys that hold foreign keys', async () => {
  const Shop = new EntitySchema({ name: 'Shop', properties: { id, name: text } });
  const Shelf = new EntitySchema({
    name: 'Shelf',
    properties: {
      shop: { kind: 'm:1', entity: () => Shop, primary: true, deleteRule: 'cascade' },
      code: { ...text, primary: true },
      name: text,
      boxes: { kind: '1:m', entity: () => Box, mappedBy: 'shelf' },
    },
  });
  const Box = new EntitySchema({
    name: 'Box',
    properties: {
      shelf: { kind: 'm:1', entity: () => Shelf, primary: true, deleteRule: 'cascade' },
      slot: { ...id, autoincrement: false },
      name: text,
    },
  });
  defineSearchable(Shelf, { embedded: { boxes: { fields: ['name'] } } });
  defineSearchable(Box, { embedded: { shelf: { fields: ['name', 'shop.name'] } } });
  const app = await openOrm([Shop, Shelf, Box]);
  await app.service.sync();
  await app.save(em => {
    const shelf = em.create(Shelf, { shop: em.create(Shop, { id: 1, name: 'corner' }), code: 'a', name: 'top' });
    em.create(Box, { shelf, slot: 2, name: 'nails' });
  });
  await app.service.sync();
  await app.save(async em => ((await em.findOneOrFail(Box, { slot: 2 })).name = 'screws'));
  await app.save(async em => ((await em.findOneOrFail(Shelf, { code: 'a' })).name = 'bottom'));
  expect(await app.keys(Shelf, 'screws')).toEqual([[1, 'a']]);
  expect((await app.searcher().search(Box, '+bottom +corner')).results.map(box => box.name)).toEqual(['screws']);
  await app.save(em => em.remove(em.getReference(Shop, 1)));
  expect([await app.keys(Box, ''), app.errors]).toEqual([[], []]);
});

test('defineSearchable can follow each of two schemas that refer to each other', async () => {
  const Egg = new EntitySchema({
    name: 'Egg',
    properties: { id, name: text, hen: { kind: 'm:1', entity: () => Hen } },
  });
  defineSearchable(Egg, { embedded: { hen: {} } });
  const Hen = new EntitySchema({ name: 'Hen', properties: { id, name: text } });
  const app = await openOrm([Egg, Hen]);
  await app.save(em => em.create(Egg, { id: 1, name: 'brown', hen: em.create(Hen, { id: 1, name: 'Mabel' }) }));
  expect(await app.keys(Egg, 'mabel')).toEqual([1]);
});

test.each([
  [{ author: { fields: ['publisher.nmae'] } }, "Publisher has no property 'nmae'"],
  [{ author: { fields: ['pubilsher.name'] } }, "Author has no property 'pubilsher'"],
  [{ author: { fields: ['publisher.'] } }, "Publisher has no property ''"],
  [{ author: { fields: ['name.first'] } }, 'Book.author.name is not a relation'],
  [{ tags: { fields: ['books.tags'] } }, 'Book.tags embeds itself without end'],
])('the wrong path in %j fails at start', async (embedded, message) => {
  await expect(openOrm(defineLibrary({ book: { embedded } }).entities, { connect: false })).rejects.toMatchObject({
    code: 'INVALID_MAPPING',
    message: expect.stringContaining(message),
  });
});

test("a relation that the target's `only` names is embedded as its key", async () => {
  const Topic = new EntitySchema({
    name: 'Topic',
    properties: { id, name: text, parent: { kind: 'm:1', entity: () => Topic, nullable: true } },
  });
  defineSearchable(Topic, { only: ['name', 'parent'], embedded: { parent: {} } });
  const app = await openOrm([Topic]);
  for (const id of [1, 2, 3]) await app.save(em => em.create(Topic, { id, name: `n${id}`, parent: id - 1 || null }));
  expect([await app.keys(Topic, 'parent.name:n1'), await app.keys(Topic, 'parent.parent:1')]).toEqual([[2], [3]]);
});
