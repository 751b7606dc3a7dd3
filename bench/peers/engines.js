// Each engine indexes the texts, and says how it runs each class of query that it has: the top 10, and with the total.
import { mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';

function scratchFolder(parent) {
  const path = mkdtempSync(join(parent, 'index-'));
  const sizes = () => readdirSync(path, { recursive: true }).map(file => statSync(join(path, file)).size);
  return { path, size: () => sizes().reduce((a, b) => a + b), remove: () => rmSync(path, { recursive: true }) };
}

const line = words => words.join(' ');

export const ENGINES = {
  async ours(texts, parent) {
    const { fileStorage, q, SearchIndex } = await import('mikro-orm-searchable/engine');
    const folder = scratchFolder(parent);
    const open = (columns = {}) =>
      SearchIndex.open({
        fields: { body: { type: 'text' }, ...columns },
        storage: fileStorage(folder.path),
        bufferSize: 256 << 20,
      });
    const keyOf = i => String(i).padStart(7, '0');
    let index = await open();
    texts.forEach((body, i) => index.put(keyOf(i), { body }));
    await index.optimize();
    return {
      size: folder.size,
      reopen: async () => (index = await index.close().then(() => open())),
      close: () => index.close().then(folder.remove),
      queries: {
        term: ([word]) => q.term('body', word),
        and: words => q.bool({ must: words.map(word => q.term('body', word)) }),
        or: words => q.bool({ should: words.map(word => q.term('body', word)) }),
        phrase: words => q.phrase('body', line(words)),
        prefix: ([start]) => q.prefix('body', start),
        fuzzy: ([word]) => q.fuzzy('body', word, { edits: 2 }),
      },
      top: query => index.search(query, { total: false }),
      total: query => index.search(query).total,

      async withColumns() {
        const index = await open({ price: { type: 'number' }, category: { type: 'keyword' } });
        texts.forEach((body, i) => index.put(keyOf(i), { body, price: (i * 7919) % 100_000, category: `c${i % 23}` }));
        await index.optimize();
        const total = (word, options) => index.search(q.term('body', word), options).total;
        const inRange = (word, gte) =>
          q.bool({ must: [q.term('body', word)], filter: [q.range('price', { gte, lte: gte + 20_000 })] });
        return {
          searches: {
            range: (word, i) => index.search(inRange(word, i * 800)).total,
            sort: word => total(word, { orderBy: { price: 'desc' } }),
            facet: word => total(word, { facets: ['category'] }),
          },
          close: () => index.close(),
        };
      },
    };
  },

  async fts5(texts, parent) {
    const { default: Database } = await import('better-sqlite3');
    const folder = scratchFolder(parent);
    const database = new Database(join(folder.path, 'fts.db'));
    database.pragma('cache_size = -500000');
    database.exec("create virtual table entries using fts5(body, content='')");
    const insert = database.prepare('insert into entries (rowid, body) values (?, ?)');
    database.transaction(() => texts.forEach((body, i) => insert.run(i, body)))();
    database.exec("insert into entries (entries) values ('optimize')");
    const top = database.prepare('select rowid from entries where entries match ? order by rank limit 10');
    const count = database.prepare('select count(*) from entries where entries match ?').pluck();
    const used = pragma => database.pragma(pragma, { simple: true });
    const quoted = words => words.map(word => `"${word}"`);
    return {
      isNative: true,
      size: () => (used('page_count') - used('freelist_count')) * used('page_size'),
      close: () => folder.remove(database.close()),
      queries: {
        term: words => quoted(words)[0],
        and: words => quoted(words).join(' AND '),
        or: words => quoted(words).join(' OR '),
        phrase: words => `"${line(words)}"`,
        prefix: words => `${quoted(words)[0]}*`,
      },
      top: query => top.all(query),
      total: query => top.all(query) && count.get(query),
    };
  },

  async minisearch(texts) {
    const { default: MiniSearch } = await import('minisearch');
    const index = new MiniSearch({ fields: ['body'] });
    texts.forEach((body, id) => index.add({ id, body }));
    const searching = options => words => [line(words), options];
    return {
      queries: {
        term: searching({}),
        and: searching({ combineWith: 'AND' }),
        or: searching({}),
        prefix: searching({ prefix: true }),
        fuzzy: searching({ fuzzy: 2 }),
      },
      top: query => index.search(...query).slice(0, 10),
      total: query => index.search(...query).length,
    };
  },

  async flexsearch(texts) {
    const { Index } = await import('flexsearch');
    const index = new Index({ cache: false });
    texts.forEach((body, id) => index.add(id, body));
    const searching = options => words => [line(words), { limit: 10, ...options }];
    return {
      queries: { term: searching({}), and: searching({}), or: searching({ suggest: true }) },
      top: query => index.search(...query),
    };
  },

  async orama(texts) {
    const { create, insert, search } = await import('@orama/orama');
    const index = create({ schema: { body: 'string' }, sort: { enabled: false } });
    texts.forEach((body, id) => insert(index, { id: String(id), body }));
    const searching = options => words => ({ term: line(words), limit: 10, ...options });
    return {
      queries: {
        term: searching({ exact: true }),
        and: searching({ threshold: 0 }),
        or: searching({}),
        prefix: searching({}),
        fuzzy: searching({ tolerance: 2 }),
      },
      top: query => search(index, query),
      total: query => search(index, query).count,
    };
  },
};
