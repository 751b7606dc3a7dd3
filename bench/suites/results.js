// What facets, sorting and conditions cost beside a plain hydrated search: 100,000 rows in SQLite, triggers on.
import { compareSearches, facets, orm } from '../support/entries.js';

await compareSearches({
  plain: {},
  'three facets': { facets },
  'sorted by date': { orderBy: { posted: 'desc' } },
  'tenant filter, from the index': { filters: { tenant: { id: 3 } } },
  'where, from the database': { where: { owner: 3 } },
  'broad where, no total': { where: { owner: { $ne: 3 } }, total: false },
});
await orm.close();
