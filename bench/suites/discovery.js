// What highlights, suggestions and concept search cost beside a plain hydrated search, on 100,000 rows in SQLite.
import { SearchService } from 'mikro-orm-searchable';
import { loadQueries } from '../support/corpus.js';
import { compareSearches, Entry, facets, orm } from '../support/entries.js';
import { fastest, printTable } from '../support/measure.js';

await compareSearches({
  plain: {},
  highlights: { highlight: true },
  'three facets and highlights': { facets, highlight: true },
});

const queries = loadQueries();
const CALLS = {
  search: ['or', (service, text) => service.search(Entry, text)],
  concept: ['or', (service, text) => service.search(Entry, text, { concept: true })],
  cluster: ['or', (service, text) => service.cluster(Entry, text)],
  suggest: ['prefix', (service, text) => service.suggest(Entry, text)],
  didYouMean: ['fuzzy', (service, text) => service.didYouMean(Entry, text)],
};
const rows = [];
for (const [name, [kind, call]] of Object.entries(CALLS)) {
  const texts = queries[kind].slice(0, 20).map(words => words.join(' '));
  const took = await fastest(async () => {
    for (const text of texts) await call(new SearchService(orm.em.fork()), text);
  });
  rows.push([name, took / texts.length]);
}
printTable(
  ['', 'ms', 'Times search'],
  rows.map(([name, ms]) => [name, ms, ms / rows[0][1]]),
);
await orm.close();
