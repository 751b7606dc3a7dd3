// 100,000 indexed rows in SQLite, with triggers on. Importing it builds them.
import { EntitySchema, MikroORM } from '@mikro-orm/sqlite';
import { defineSearchable, SearchExtension, SearchService } from 'mikro-orm-searchable';
import { loadGcide, loadQueries } from './corpus.js';
import { printTable, time } from './measure.js';

const ROWS = 100_000;
const PASSES = 10;
const DAY = 86_400_000;

export const Entry = new EntitySchema({
  name: 'Entry',
  properties: {
    id: { type: 'number', primary: true },
    body: { type: 'text' },
    category: { type: 'string' },
    price: { type: 'number' },
    posted: { type: 'Date' },
    tenant: { type: 'number', index: true },
    owner: { type: 'number', index: true },
  },
  filters: { tenant: { name: 'tenant', cond: ({ id }) => ({ tenant: id }) } },
});
defineSearchable(Entry, { fields: { body: {}, category: { tokenize: false }, price: {}, posted: {}, tenant: {} } });

const extensions = [SearchExtension.configure({ triggers: true })];
export const orm = await MikroORM.init({ entities: [Entry], dbName: ':memory:', extensions });
await orm.schema.update();
const rows = loadGcide()
  .slice(0, ROWS)
  .map((body, i) => ({
    id: i + 1,
    body,
    category: `category ${i % 23}`,
    price: (i * 7919) % 1000,
    posted: new Date(Date.UTC(2020, 0) + Math.floor((((i * 104_729) % ROWS) / ROWS) * 1000 * DAY)),
    tenant: i % 10,
    owner: i % 10,
  }));
for (let at = 0; at < ROWS; at += 1000) await orm.em.fork().insertMany(Entry, rows.slice(at, at + 1000));
await new SearchService(orm.em).optimize();

const ranges = [{ lt: 100 }, { gte: 100, lt: 500 }, { gte: 500 }];
export const facets = { category: true, price: { ranges }, posted: { interval: 'month' } };

/** Prints what a search with each case's options costs beside one with the first case's. */
export async function compareSearches(cases) {
  const queries = loadQueries();
  const table = Object.keys(cases).map(name => [name]);
  for (const kind of ['term', 'or']) {
    const texts = queries[kind].slice(0, 50).map(words => words.join(' '));
    const fastest = table.map(() => texts.map(() => Infinity));
    // The cases take turns, so that a slow spell of the machine falls on all of them.
    for (let pass = 0; pass < PASSES; pass++) {
      for (const [i, options] of Object.values(cases).entries()) {
        for (const [query, text] of texts.entries()) {
          const took = await time(() => new SearchService(orm.em.fork()).search(Entry, text, options));
          fastest[i][query] = Math.min(fastest[i][query], took);
        }
      }
    }
    const best = fastest.map(times => times.reduce((a, b) => a + b) / times.length);
    table.forEach((row, i) => row.push(best[i], best[i] / best[0]));
  }
  printTable(['', 'One word, ms', 'Times plain', 'Any of several, ms', 'Times plain'], table);
}
