// The embedded engine beside SQLite FTS5: the same texts, positions on, top 10 by BM25, no totals, all in memory.
import Database from 'better-sqlite3';
import { q, SearchIndex } from 'mikro-orm-searchable/engine';
import { loadGcide, loadQueries } from '../support/corpus.js';
import { fastest, printTable } from '../support/measure.js';

const texts = loadGcide();
const queries = loadQueries();

let index;
const ourIndexing = await fastest(
  async () => {
    index = await SearchIndex.open({ fields: { body: { type: 'text' } } });
    texts.forEach((body, i) => index.put(String(i), { body }));
    await index.optimize();
  },
  { passes: 3, budget: 20_000 },
);

let database;
const theirIndexing = await fastest(
  () => {
    database?.close();
    database = new Database(':memory:');
    database.exec("create virtual table entries using fts5(body, content='')");
    const insert = database.prepare('insert into entries (rowid, body) values (?, ?)');
    database.transaction(() => texts.forEach((body, i) => insert.run(i, body)))();
    database.exec("insert into entries (entries) values ('optimize')");
  },
  { passes: 3, budget: 20_000 },
);
const top = database.prepare('select rowid from entries where entries match ? order by rank limit 10');
const count = database.prepare('select count(*) from entries where entries match ?').pluck();

const quoted = words => words.map(word => `"${word}"`);
const CLASSES = {
  term: [words => q.match('body', words[0]), words => quoted(words)[0]],
  and: [words => q.match('body', words.join(' '), { operator: 'and' }), words => quoted(words).join(' AND ')],
  or: [words => q.match('body', words.join(' ')), words => quoted(words).join(' OR ')],
  phrase: [words => q.phrase('body', words.join(' ')), words => `"${words.join(' ')}"`],
  prefix: [words => q.prefix('body', words[0]), words => `${quoted(words)[0]}*`],
};

const rows = [['indexing, ms', ourIndexing, theirIndexing, theirIndexing / ourIndexing, '']];
for (const [name, [toOurs, toTheirs]] of Object.entries(CLASSES)) {
  const [ours, theirs] = [queries[name].map(toOurs), queries[name].map(toTheirs)];
  const ourTotal = ours.reduce((sum, query) => sum + index.search(query).total, 0);
  const theirTotal = theirs.reduce((sum, query) => sum + count.get(query), 0);
  const ourTime = await fastest(() => ours.forEach(query => index.search(query, { total: false })), { passes: 40 });
  const theirTime = await fastest(() => theirs.forEach(query => top.all(query)));
  const micros = ms => (ms * 1000) / ours.length;
  rows.push([`${name}, µs`, micros(ourTime), micros(theirTime), theirTime / ourTime, ourTotal / theirTotal]);
}
const fuzzy = queries.fuzzy.map(words => q.fuzzy('body', words[0]));
const fuzzyTime = await fastest(() => fuzzy.forEach(query => index.search(query, { total: false })));
rows.push(['fuzzy, µs', (fuzzyTime * 1000) / fuzzy.length, 'none', '', '']);
printTable(['', 'Embedded', 'SQLite FTS5', 'Times faster', 'Matches, ours / theirs'], rows);
