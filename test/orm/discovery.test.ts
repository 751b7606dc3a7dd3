import 'reflect-metadata';
import { expect, test } from '@jest/globals';
import { EntitySchema } from '@mikro-orm/core';
import { Entity, Filter, PrimaryKey, Property } from '@mikro-orm/decorators/legacy';
import { defineSearchable, Searchable, SearchField } from '../../src/index.js';
import { addItems, Item } from '../support/Item.js';
import { defineLibrary } from '../support/library.js';
import { dialect, openOrm } from '../support/orm.js';

const addBodies = (app, ...bodies) => app.save(em => bodies.map(body => em.create(Item, { subject: '', body })));
const ids = rows => rows.map(row => row.id);

test('highlights come from stored and unstored fields, and never from unflushed edits', async () => {
  const app = await openOrm([Item], { flushMode: 'commit' });
  await app.save(em => em.create(Item, { subject: 'Complete timesheet', body: 'Timesheets are <due>' }));
  const expected = { subject: ['Complete <mark>timesheet</mark>'], body: ['<mark>Timesheets</mark> are &lt;due&gt;'] };
  const em = app.orm.em.fork();
  const highlightsOf = async options =>
    (await app.searcher(em).search(Item, 'timesheet', { highlight: true, ...options })).hits[0].highlights;
  expect(await highlightsOf({ hydrate: false, storedFields: [] })).toEqual(expected);
  expect(em.getUnitOfWork().getIdentityMap().keys()).toEqual([]);
  const queries = await app.queriesOf(async () => expect(await highlightsOf()).toEqual(expected));
  expect(queries.filter(query => /from \S*item\W/.test(query))).toHaveLength(1);

  const item = await em.findOneOrFail(Item, 1);
  item.body = 'A secret timesheet';
  expect(await highlightsOf()).toEqual(expected);
  expect(item.body).toBe('A secret timesheet');
  const nested = await app
    .searcher()
    .search(Item, '+(+status:open +body:due) complete', { highlight: ['body'], hydrate: false });
  expect(nested.hits[0].highlights).toEqual({ body: ['Timesheets are &lt;<mark>due</mark>&gt;'] });
  expect(await highlightsOf({ allowedFields: ['subject'] })).toEqual({ subject: expected.subject });
});

test('embedded fields, several entities and a transaction are followed', async () => {
  const { entities, Publisher, Author, Book, Tag } = defineLibrary();
  const app = await openOrm(entities);
  await app.orm.em.fork().transactional(async em => {
    const author = em.create(Author, { name: 'Frank Herbert', publisher: em.create(Publisher, { name: 'Chilton' }) });
    const tags = ['desert', 'herbs'].map(name => em.create(Tag, { name }));
    const [dune] = ['Dune', 'Dune Messiah'].map(name => em.create(Book, { name, author, tags }));
    await em.flush();
    const service = app.searcher(em);
    const { hits } = await service.search([Book, Tag], 'herb* -messiah', { highlight: true });
    expect(hits.map(hit => hit.highlights)).toEqual([
      { 'author.name': ['Frank <mark>Herbert</mark>'], 'tags.name': ['<mark>herbs</mark>'] },
    ]);
    expect(await service.suggest([Book, Tag], 'herb')).toEqual(['herbs', 'Herbert']);
    expect(await service.didYouMean([Book, Tag], 'chilten')).toBe('chilton');
    expect((await service.search([Book, Tag], 'all about Chilton', { concept: true })).total).toBe(4);
    expect((await service.similar(dune)).results.map(book => book.name)).toEqual(['Dune Messiah']);
    expect((await service.cluster([Book, Tag], '')).flatMap(cluster => cluster.hits)).toHaveLength(4);
  });
});

test('suggest completes words and phrases as they were written', async () => {
  const app = await openOrm([Item]);
  await addBodies(
    app,
    'civil engineering',
    'civil engineering works',
    'an engine for civil servants',
    'Bank of England',
    'in the theatre',
  );
  const suggest = (text, options) => app.searcher().suggest(Item, text, options);
  expect(await suggest('eng')).toEqual(['engineering', 'engine', 'England']);
  expect(await suggest('ENG', { limit: 1 })).toEqual(['engineering']);
  expect(await suggest('engineeri')).toEqual(['engineering']);
  expect(await suggest('civil eng')).toEqual(['civil engineering']);
  expect(await suggest('civil ')).toEqual(['civil engineering', 'civil servants']);
  expect(await suggest('bank of e')).toEqual(['Bank of England']);
  expect(await suggest('works civ')).toEqual(['works civil']);
  expect(await suggest('the')).toEqual(['theatre']);
  expect(await suggest('op', { searchFields: ['status'] })).toEqual(['open']);
  for (const text of ['', ' ', '"(', 'zz', 'bank civ', 'e'.repeat(100_000)]) expect(await suggest(text)).toEqual([]);
  await expect(suggest(undefined)).rejects.toThrow('suggest needs a string');
  await expect(suggest('e', { searchFields: ['bdy'] })).rejects.toThrow("Did you mean 'body'");
});

test('a common word does not crowd a rare one out of the suggestions', async () => {
  const app = await openOrm([Item]);
  await addBodies(app, ...Array(250).fill('planet'), 'plaster');
  expect(await app.searcher().suggest(Item, 'pla')).toEqual(['planet', 'plaster']);
});

test('didYouMean corrects a query to one that has results, and keeps its syntax', async () => {
  const app = await openOrm([Item]);
  await addItems(app, 'Project management', 'Civil engineering', 'Tax form', 'Dairy farm', 'Farm shop', 'PostgreSQL');
  const correct = (text, options) => app.searcher().didYouMean(Item, text, options);
  for (const [typed, meant] of [
    ['managemnet', 'management'],
    ['mangment', 'management'],
    ['enginering', 'engineering'],
    ['Projcet of managment', 'Project of management'],
    ['postgersql', 'PostgreSQL'],
    ['firm', 'farm'],
    ['tax firm', 'tax form'],
    ['subject:"civl engineering" AND NOT dairi status:opn', 'subject:"civil engineering" AND NOT dairi status:opn'],
    ['tax AND farm', 'tax AND form'],
  ]) {
    expect(await correct(typed)).toBe(meant);
  }
  for (const text of ['', 'farm', 'farms', 'the', 'xylophone', 'managem*', '+projcet +dairy', '"(~']) {
    expect([text, await correct(text)]).toEqual([text, undefined]);
  }
});

const TOPICS = [
  'Solar panels turn sunlight into power',
  'Cleaning solar panels on a roof',
  'The price of solar panels and power',
  'Sourdough bread needs flour and time',
  'Baking sourdough bread with rye flour',
  'Zebras',
];

test('didYouMean reads fields, groups and exclusions as the search does', async () => {
  const app = await openOrm([Item]);
  await addBodies(app, 'php developer', 'bony intern');
  for (const text of [
    'body: x develper',
    'body:(x (y)) develper',
    'develper -(body:intrn)',
    'develper NOT (x (intrn y))',
    'develper -“x intrn”',
    'php:develper',
    'body:(x (develper))',
    `/${'('.repeat(40)}x${')'.repeat(40)}/ develper`,
  ]) {
    expect([text, await app.searcher().didYouMean(Item, text)]).toEqual([text, text.replace('develper', 'developer')]);
  }
});

test('didYouMean keeps capitals, and brackets that are no range', async () => {
  const app = await openOrm([Item]);
  await addBodies(app, 'developer in İstanbul');
  const typed = ['DEVELPER', 'istambul', '[develper]', '/develper', '/develper/', '[develper TO z]'];
  const corrected = [];
  for (const text of typed) corrected.push(await app.searcher().didYouMean(Item, text));
  expect(corrected).toEqual(['DEVELOPER', 'istanbul', '[developer]', '/developer', undefined, undefined]);
});

test('similar, keywords and cluster tell topics apart', async () => {
  const app = await openOrm([Item]);
  await addBodies(app, ...TOPICS);
  const em = app.orm.em.fork();
  const service = app.searcher(em);
  const like = await service.similar(em.getReference(Item, 1));
  expect([ids(like.results), like.total]).toEqual([[3, 2], 2]);
  expect(ids((await service.similar(await em.findOne(Item, 1), { where: { id: 2 } })).results)).toEqual([2]);
  const draft = em.create(Item, { subject: 'Rye bread' }, { persist: false });
  expect(ids((await service.similar(draft)).results)).toEqual([5, 4]);
  await expect(service.similar({ id: 1 })).rejects.toThrow('similar needs an entity');

  expect(await service.keywords(Item, 'What are the panels for? Baking, baking and 12 zebras')).toEqual([
    'baking',
    'zebras',
    'panels',
  ]);
  expect(await service.keywords(Item, em.getReference(Item, 2), { limit: 2 })).toEqual(['Cleaning', 'roof']);

  const clusters = await service.cluster(Item, '');
  expect(clusters.map(({ label, results }) => [label, ids(results)])).toEqual([
    ['solar panels', [1, 2, 3]],
    ['sourdough bread', [4, 5]],
    ['', [6]],
  ]);
  expect(await service.cluster(Item, 'xylophone')).toEqual([]);
});

@Entity()
@Filter({ name: 'tenant', cond: ({ id }) => ({ tenant: id }), default: true })
@Searchable({ analyzer: 'english' })
class Memo {
  @PrimaryKey() id: number;
  @Property() @SearchField() tenant: number;
  @Property() @SearchField({ store: true }) text: string;
  @Property() @SearchField() notes: string = '';
}

const OURS = ['merger plans for spring', 'merger talks in spring', 'lunch menu', 'lunch rota and menu'];
const THEIRS = ['merger with Zenith', 'merger mercury Zenith', 'Merger Zenith plans', 'lunches lunches rota', 'rota'];

/** What tenant 1 is told by every method. Scores follow the whole index, so they are left out. */
async function answers(app, options) {
  const em = app.orm.em.fork();
  em.setFilterParams('tenant', { id: 1 });
  const service = app.searcher(em);
  const found = ({ total, hits, facets }) => ({
    total,
    facets,
    hits: hits.map(({ key, stored, highlights }) => ({ key, stored, highlights })).sort((a, b) => a.key - b.key),
  });
  const all = { ...options, highlight: true, facets: ['tenant'] };
  const told = [];
  for (const text of [
    'merger',
    'zenith',
    'zenit',
    'mer',
    'merger z',
    'merger ',
    'mercary',
    'mergr',
    'lunc',
    'rota zenith menu',
    '',
  ]) {
    told.push([
      text,
      found(await service.search(Memo, text, { ...all, fuzzy: true, prefix: true })),
      found(await service.search(Memo, text, { ...all, concept: true })),
      await service.count(Memo, text, options),
      await service.suggest(Memo, text, options),
      await service.didYouMean(Memo, text, options),
      await service.keywords(Memo, text, options),
      (await service.cluster(Memo, text, options)).map(({ label, results }) => [label, ids(results).sort()]).sort(),
    ]);
  }
  for (const id of [1, 11]) {
    told.push(found(await service.similar(em.getReference(Memo, id), all)));
    told.push(await service.keywords(Memo, em.getReference(Memo, id), options));
  }
  return told;
}

test.each([
  ['a default filter', false, {}],
  ['a default filter, with triggers', true, {}],
  ['where', false, { filters: false, where: { tenant: 1 } }],
])(
  "under %s, another tenant's rows change no answer of any method",
  async (_, triggers, options) => {
    const app = await openOrm([Memo], { search: { triggers } });
    const add = (tenant, first, texts) =>
      app.save(em => texts.map((text, i) => em.create(Memo, { id: first + i, tenant, text })));
    await add(1, 1, OURS);
    const alone = await answers(app, options);
    await add(2, 11, THEIRS);
    expect(await answers(app, options)).toEqual(alone);
    expect(JSON.stringify(alone)).toContain('<mark>merger</mark>');
    expect(await app.searcher().suggest(Memo, 'zen', { filters: false })).toEqual(['Zenith']);
  },
  60_000,
);

test('no word comes from a field outside allowedFields', async () => {
  const app = await openOrm([Memo]);
  await app.save(em => OURS.map((text, i) => em.create(Memo, { id: i + 1, tenant: 1, text })));
  const options = { allowedFields: ['text'] };
  const before = await answers(app, options);
  await app.save(async em =>
    (await em.find(Memo, {}, { filters: false })).forEach((memo, i) => (memo.notes = THEIRS[i])),
  );
  expect(await answers(app, options)).toEqual(before);
  expect(await app.searcher().didYouMean(Memo, 'notes:zenit', { ...options, filters: false })).toBeUndefined();
}, 60_000);

test('suggest waits for more of a word that has too many completions', async () => {
  const Memo = new EntitySchema({
    name: 'Memo',
    properties: {
      id: { type: 'number', primary: true },
      body: { type: 'text', columnType: dialect === 'mysql' ? 'longtext' : 'text' },
    },
  });
  defineSearchable(Memo);
  const app = await openOrm([Memo]);
  const many = Array.from({ length: 65_536 }, (_, i) => `sx${i}`).join(' ');
  await app.save(em => ['tele sales', many].map(body => em.create(Memo, { body })));
  expect([await app.searcher().suggest(Memo, 'tele s'), await app.searcher().suggest(Memo, 'tele sa')]).toEqual([
    [],
    ['tele sales'],
  ]);
});
