import { createHash } from 'node:crypto';
import { cpSync, readdirSync, readFileSync, realpathSync, renameSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import Sqlite from 'better-sqlite3';
import { fileStorage, q, SearchIndex } from '../../src/engine/index.js';
import { openOrm, scratchFolder } from '../support/orm.js';
import { ALONE_SIZE, Angler, FIELDS, FOLDER, idsUpTo, Note, noteOf, ORM_SIZE, PLACE } from './sample.js';

function copyOf(name) {
  const folder = scratchFolder();
  cpSync(join(FOLDER, name), folder, { recursive: true });
  return folder;
}

/** Queries, each with the rule for the ids that it finds. */
const ANSWERS = [
  ['body:river', () => true],
  ['body:"herons wading"', id => id % 25 === 0],
  ['+title:pike +body:herons', id => id % 7 === 1 && id % 25 === 0],
  ['title:ten*', id => id % 7 === 4],
  ['body:Žluťoučký', id => id % 1000 === 7],
  ['weight:[-1.5 TO 0.25]', id => id % 40 >= 2 && id % 40 <= 9],
  ['caught:2020-03', id => id % 12 === 2],
  ['released:true', id => id % 3 === 0],
];

describe('a SearchIndex of format 1', () => {
  const ids = idsUpTo(ALONE_SIZE).filter(id => id !== 50);
  const open = () => SearchIndex.open({ fields: FIELDS, storage: fileStorage(copyOf('alone')) });
  const expectAnswers = index => {
    const more = [
      ['body:wade', id => id % 25 === 0],
      ['body:cafe', id => id % 1000 === 7],
      ['body:東京', id => id % 1000 === 7],
      ['tags:cold', id => id % 10 === 0],
      [q.geoDistance('place', PLACE, 10), id => id === 8],
    ];
    for (const [query, rule] of [...ANSWERS, ...more]) {
      const keys = index.search(query, { limit: ALONE_SIZE, storedFields: [] }).hits.map(hit => Number(hit.key));
      expect([query, keys.sort((a, b) => a - b)]).toEqual([query, ids.filter(rule)]);
    }
    const { hits, facets } = index.search('', { orderBy: { title: 'desc' }, facets: ['tags'], limit: 1 });
    expect(hits).toMatchObject([{ key: '1001', stored: { title: 'trout notes', body: 'river' } }]);
    expect(facets.tags.map(({ value, count }) => `${value} ${count}`)).toEqual([
      'shallow 3060',
      'cold 339',
      'deep 339',
    ]);
    expect(index.search('place:*').hits[0].stored.place).toEqual(PLACE);
    // The stored bounds on scores decide which blocks a search without a total passes over.
    const best = options => index.search('river herons trout', options).hits.slice(0, 5);
    expect(best({ limit: 5, total: false })).toEqual(best({ limit: ALONE_SIZE }));
  };

  test('is whole, answers, and can be merged', async () => {
    const index = await open();
    expect(await index.check()).toMatchObject({ ok: true, documents: ids.length, deleted: 2, segments: 2 });
    expectAnswers(index);
    await index.optimize();
    expectAnswers(index);
    await index.close();
  });

  // When this fails after an upgrade of Node or of a package, that upgrade rebuilds users' indexes under the ORM.
  // If it must, expect the fields here. If it makes the same terms, give it the same signature.
  test('has the signatures that the standard and English analyzers have today', async () => {
    const index = await open();
    expect(index.outdatedFields).toEqual([]);
    await index.close();
  });
});

/** A copy of a folder is taken for another, so this gives it the names that it would have if it had been made here. */
function adopt(folder, dbName, database) {
  const digest = (...parts) => createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, 16);
  const prefix = `db-${digest('sqlite', dbName)}.`;
  for (const file of readdirSync(folder)) {
    renameSync(join(folder, file), join(folder, file.replace(/^db-\w+\./, prefix)));
  }
  const identity = `${readFileSync(join(folder, 'searchable.folder'), 'utf8')} ${realpathSync(folder)}`;
  const location = `file:${digest(hostname(), prefix, identity)}`;
  database.prepare(`update search_index set location = ? where location like 'file:%'`).run(location);
  return fileStorage(folder);
}

test.each(['database', 'files'])('an index of format 1 in %s opens under the ORM without a rebuild', async name => {
  const dbName = join(scratchFolder(), 'sample.db');
  const database = new Sqlite(dbName).exec(readFileSync(join(FOLDER, `${name}.sql`), 'utf8'));
  const search = name === 'files' ? { storage: adopt(copyOf(name), dbName, database) } : {};
  const indexes = `select id from search_index where name = 'Note' order by id`;
  const stored = database.prepare(indexes).all();
  expect(stored).not.toEqual([]);
  expect(database.prepare('select id from search_journal').all()).toHaveLength(2);
  database.close();

  const app = await openOrm([Note, Angler], { database: { dbName }, search, schema: false });
  expect(await app.orm.schema.getUpdateSchemaSQL({ wrap: false })).not.toMatch(/search_/);
  const service = app.searcher();
  const alerts = [];
  service.savedSearches.onMatch(({ search, key }) => alerts.push([search.name, key]));

  const unchanged = idsUpTo(ORM_SIZE).slice(1);
  for (const [query, rule] of ANSWERS) {
    expect([query, (await app.keys(Note, query)).filter(id => id !== 1)]).toEqual([query, unchanged.filter(rule)]);
  }
  expect((await service.search(Note, 'nesting')).hits).toMatchObject([{ key: 1, stored: { title: noteOf(1).title } }]);
  expect(await app.keys(Note, 'angler.name:benedict')).toEqual([9]);
  expect((await service.savedSearches.run('ada', 'Birds')).hits.map(hit => hit.key)).toEqual([
    150, 125, 100, 75, 50, 25, 1,
  ]);
  await service.sync();
  expect(alerts).toEqual([['Birds', 1]]);
  expect(await service.verify()).toEqual({ missing: [], stale: [], orphaned: [] });
  expect(await app.sql(indexes)).toEqual(stored);
  expect([...app.errors, ...app.log]).toEqual([]);
});
