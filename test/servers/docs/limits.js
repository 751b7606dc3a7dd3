// Given the name of a limit and sizes, tries each size on the built package and prints the outcomes as JSON.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { defineSearchable, q, SearchExtension, SearchService } from 'mikro-orm-searchable';
import { match, SearchIndex } from 'mikro-orm-searchable/engine';
import { searchHandler } from 'mikro-orm-searchable/http';

const STRICT = { syntax: 'strict' };
const words = count => Array.from({ length: count }, (_, i) => `w${i}`);
const nested = depth => `${'('.repeat(depth)}w0${')'.repeat(depth)}`;
const span = q.spanTerm('body', 'w0');

async function search(query, options, body = 'start w0') {
  const index = await SearchIndex.open({ fields: { body: {} } });
  index.put('1', { body });
  return index.search(query, options);
}

function tower(levels) {
  let query = q.all();
  for (let level = 1; level < levels; level++) query = { kind: 'boost', query, factor: 1 };
  return query;
}

async function withOrm(work) {
  const { EntitySchema, MikroORM } = await import('@mikro-orm/sqlite');
  const properties = { id: { type: 'number', primary: true }, body: { type: 'text' }, place: { type: 'json' } };
  const Note = new EntitySchema({ name: 'Note', properties });
  defineSearchable(Note, { fields: { body: {}, place: { type: 'geo' } } });
  const orm = await MikroORM.init({ entities: [Note], dbName: ':memory:', extensions: [SearchExtension] });
  try {
    await orm.schema.update();
    const em = orm.em.fork();
    await em.persist(em.create(Note, { body: 'start w0', place: { lat: 0, lon: 0 } })).flush();
    await work(new SearchService(em), Note);
  } finally {
    await orm.close();
  }
}

const request = parameters =>
  withOrm(async (service, entity) => {
    const server = createServer(searchHandler(service, { entity, properties: ['body', 'place'] }));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const response = await fetch(`http://127.0.0.1:${server.address().port}/?${parameters}`);
    const { error } = await response.json();
    server.close();
    if (!response.ok) throw Object.assign(new Error(error), { code: `HTTP ${response.status}` });
  });

/** For each row of the page's table, the ways to meet that limit with a given size. */
const WAYS = {
  'Characters in a query string, or in a text of a tree': [
    size => search('w'.padEnd(size), STRICT),
    size => search(q.match('body', 'w'.padEnd(size))),
  ],
  'Words and clauses of a query': [size => search(q.match('body', words(Math.min(size, 10_000)).join(' ')))],
  'Nested parentheses, in a string or a regular expression': [
    size => search(nested(size), STRICT),
    size => search(q.regexp('body', nested(size))),
  ],
  'Levels of a tree': [size => search(tower(size))],
  'Slop; `pre` and `post` of a span': [
    slop => search(`"start w0"~${slop}`, STRICT),
    slop => search(q.spanNear([span, span], { slop })),
    pre => search(q.spanNot(span, span, { pre })),
    post => search(q.spanNot(span, span, { post })),
  ],
  'States of a pattern': [size => search(q.regexp('body', `w{${size - 1}}`))],
  'Values of `q.terms`': [size => search(q.terms('body', new Array(size).fill('w0')))],
  'Completions of a `q.phrasePrefix`': [
    size => search(q.phrasePrefix('body', 'start w'), {}, `start ${words(Math.min(size, 500_000)).join(' ')}`),
  ],
  'Edits of `q.fuzzy`': [edits => search(q.fuzzy('body', 'start', { edits }))],
  'Factor of `q.boost`; score of `q.constantScore`': [
    factor => search(q.boost(q.all(), factor)),
    score => search(q.constantScore(q.all(), score)),
  ],
  '`boost` of a field': [boost => SearchIndex.open({ fields: { body: { boost } } })],
  '`offset` plus `limit`; [cursors](results.md#paging) go to any depth': [
    limit => search('w0', { limit }),
    size => search('w0', { offset: size - 1, limit: 1 }),
  ],
  'Characters in one value of a field': [
    size => search('w0', {}, 'w0 '.repeat(size / 3).padEnd(size)),
    size => match('w0 '.repeat(size / 3).padEnd(size), 'w0'),
  ],
  '`limit` of `cluster`': [limit => withOrm((service, Note) => service.cluster(Note, '', { limit }))],
  '`clusters` of `cluster`': [clusters => withOrm((service, Note) => service.cluster(Note, '', { clusters }))],
  '`limit` of `suggest` and `keywords`': [
    limit => withOrm((service, Note) => service.suggest(Note, 'st', { limit })),
    limit => withOrm((service, Note) => service.keywords(Note, 'start', { limit })),
  ],
  "Characters in a saved search's owner or name": [
    size => withOrm((service, Note) => service.savedSearches.save('o'.repeat(size), 'name', Note, 'w0')),
    size => withOrm((service, Note) => service.savedSearches.save('owner', 'n'.repeat(size), Note, 'w0')),
  ],
  '`attempts` of `onMatch`': [attempts => withOrm(service => service.savedSearches.onMatch(() => {}, { attempts }))],
  '`bufferSize` of a `SearchIndex`': [bufferSize => SearchIndex.open({ fields: { body: {} }, bufferSize })],
  '`threads` of a `SearchIndex`': [threads => SearchIndex.open({ fields: { body: {} }, threads })],
  '`maxLimit` of `searchHandler`': [
    maxLimit => withOrm((service, entity) => searchHandler(service, { entity, properties: ['body'], maxLimit })),
  ],
  '`offset` of a request to `searchHandler`': [offset => request(`offset=${offset}`)],
  '`within` parameters of such a request': [size => request(`within=${words(size).join('&within=')}`)],
  '`radius` of such a request, in kilometers': [radius => request(`near=0,0&radius=${radius}`)],
  'lenient syntax': [
    size => search('w0 '.repeat(size / 3)),
    size => search(nested(size / 2)),
    size => search(`"start w0"~${size}`),
    size => search(`w0 /w{${size}}/`),
  ],
};

const [name, ...sizes] = process.argv.slice(2);
const outcomes = [];
for (const size of sizes) {
  const ofSize = [];
  for (const way of WAYS[name]) {
    try {
      ofSize.push({ accepted: true, total: (await way(Number(size)))?.total });
    } catch ({ code, message }) {
      ofSize.push({ code, message });
    }
  }
  outcomes.push(ofSize);
}
console.log(JSON.stringify(outcomes));
