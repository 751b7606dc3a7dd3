import type { EntityProperty } from '@mikro-orm/core';
import { matters, pivotCascadesOf, type Dependency } from '../../../mapping/dependencies.js';
import { KeyCodec } from '../../../mapping/KeyCodec.js';
import { isForeignKey, isRelation } from '../../../mapping/properties.js';
import { batches } from '../../../sync/database/Database.js';
import { ROWS_PER_BATCH } from '../../../sync/indexing/RowReader.js';
import { changeBatches, type Change } from '../../../sync/journal/journal.js';
import type { Scope } from '../../Scope.js';

export interface AffectedRows {
  /** The rows that changed, and those that embed a changed row now. */
  readonly keys: Set<string>;
  /** Whether still others may have embedded one before. Nothing in the database says any more which they were. */
  unlinked: boolean;
}

/**
 * The rows that some journal rows can have made match, or stop matching. `conditional` says that a `where` may read
 * columns which no document holds. Undefined when one of the journal rows has been deleted meanwhile.
 */
export async function affectedRows(
  scope: Scope,
  ids: readonly string[],
  conditional: boolean,
): Promise<AffectedRows | undefined> {
  const { target } = scope.keeper;
  const affected: AffectedRows = { keys: new Set(), unlinked: false };
  for await (const changes of changeBatches(scope.coordinator.context.database, ids)) {
    if (changes === undefined) return undefined;
    for (const [source, dependency] of target.dependencies) {
      const codec = KeyCodec.of(dependency.meta, scope.mapping.platform);
      const keysOf = (some: readonly Change[]) => [
        ...new Set(some.flatMap(change => change.keys.flatMap(parts => codec.keyOf(parts) ?? []))),
      ];
      const all = changes.filter(change => change.source === source);
      if (source === target.source) for (const key of keysOf(all)) affected.keys.add(key);

      const anyColumn = conditional || Object.keys(dependency.meta.filters).length > 0;
      const relevant = all.filter(change => anyColumn || matters(dependency, change.properties));
      for (const path of dependency.paths) {
        for (const key of await scope.rows.keysReaching(path, keysOf(relevant))) affected.keys.add(key);
      }
      const relinked = keysOf(relevant.filter(change => changesLinks(dependency, change)));
      affected.unlinked ||= relinked.length > 0 && (await mayHaveLeft(scope, dependency, relinked));
    }
  }
  return affected;
}

function changesLinks({ meta }: Dependency, { properties }: Change): boolean {
  const isPlain = (prop: EntityProperty | undefined) => prop !== undefined && !isRelation(prop) && !prop.primary;
  return !properties?.every(name => isPlain(meta.properties[name]));
}

/** A row that others point to leaves them only by being deleted. One that holds the link can also take it away. */
async function mayHaveLeft({ em, mapping, keeper }: Scope, { meta, paths }: Dependency, keys: readonly string[]) {
  if (paths.some(path => !isForeignKey(path[path.length - 1]))) return true;
  const relations = [
    ...[...mapping.dependencies.keys()].flatMap(other => other.relations),
    ...mapping.tree.nodes().flatMap(node => pivotCascadesOf(node, mapping.platform)),
  ];
  const isPointedTo = relations.some(prop => isForeignKey(prop) && prop.targetMeta?.root === meta);
  if (!isPointedTo && meta === mapping.meta.root) return false;
  const options = { filters: false, cache: false, connectionType: 'write', schema: keeper.target.schema || undefined };
  for (const some of batches(keys, ROWS_PER_BATCH)) {
    const where = KeyCodec.of(meta, mapping.platform).where(some);
    if ((await em.count<object>(meta.class, where, options as never)) < some.length) return true;
  }
  return false;
}
