import type { IndexView } from '../backends/SearchBackend.js';
import { INDEX_SEARCH_OPTIONS } from '../engine/search.js';
import { checkOptionNames } from '../errors.js';
import type { Query } from '../query/Query.js';
import { batches } from '../sync/database/Database.js';
import { ROWS_PER_BATCH } from '../sync/indexing/RowReader.js';
import { flushAsFindWould } from './ormVersions.js';
import type { Scope } from './Scope.js';
import type { SearchOptions, SearchResult } from './types.js';

export type AnySearchOptions = SearchOptions<Record<string, unknown>, string>;

const SEARCH_OPTIONS = [...INDEX_SEARCH_OPTIONS, 'populate', 'schema', 'hydrate'];

/** Searches the index, and loads the page's entities in one `em.find`. */
export async function searchEntities(
  scope: Scope,
  query: string | Query,
  options: AnySearchOptions,
): Promise<SearchResult<unknown>> {
  checkOptionNames(options, SEARCH_OPTIONS);
  const { populate, schema, hydrate = true, ...indexOptions } = options;
  const { em, mapping } = scope;
  await flushAsFindWould(em, mapping.meta);
  for (let view = await scope.view(); ;) {
    const { total, hits, timedOut } = await view.search(query, indexOptions);
    const keys = hits.map(hit => hit.key);
    const entities = hydrate ? await loadEntities(scope, keys, { populate, schema }) : undefined;
    if (entities && keys.some(key => !entities.has(key))) {
      // Where one row is gone, others often are, and the total should not count them either.
      const limit = (indexOptions.offset ?? 0) + keys.length + ROWS_PER_BATCH;
      const nearby = await view.search(query, { ...indexOptions, offset: 0, limit });
      const healed = await heal(
        scope,
        view,
        nearby.hits.map(hit => hit.key),
      );
      if (healed !== view) {
        view = healed;
        continue;
      }
    }
    const found = hits
      .filter(hit => entities?.has(hit.key) ?? true)
      .map(hit => ({ ...hit, key: mapping.keys.primaryKeyOf(hit.key), entity: entities?.get(hit.key) }));
    return { total, results: hydrate ? found.map(hit => hit.entity) : [], hits: found, timedOut };
  }
}

async function loadEntities(
  { em, mapping }: Scope,
  keys: readonly string[],
  options: object,
): Promise<Map<string, object>> {
  const entities = new Map<string, object>();
  // A replica or a cache may lack a row that the index has already.
  const fresh = { ...options, cache: false, connectionType: 'write' };
  for (const some of batches(keys, 10 * ROWS_PER_BATCH)) {
    for (const entity of await em.find<object>(mapping.meta.class, mapping.keys.where(some), fresh as never)) {
      entities.set(mapping.keys.keyOfEntity(entity)!, entity);
    }
  }
  return entities;
}

/** Returns `view` without those of `keys` whose rows were deleted behind the ORM's back, and journals them. */
async function heal(scope: Scope, view: IndexView, keys: readonly string[]): Promise<IndexView> {
  const gone: string[] = [];
  for (const some of batches(keys, ROWS_PER_BATCH)) {
    const existing = new Set(await scope.rows.existing(some));
    gone.push(...some.filter(key => !existing.has(key)));
  }
  if (gone.length === 0) return view;
  // A search inside a transaction writes nothing.
  if (scope.transaction === undefined) {
    await scope
      .markChanged(gone.map(key => scope.mapping.keys.primaryKeyOf(key)))
      .catch(scope.coordinator.background.onError);
  }
  const editor = view.edit();
  await editor.write([], gone);
  return editor.view();
}
