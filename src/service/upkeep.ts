import { Utils, type EntityManager, type EntityMetadata } from '@mikro-orm/core';
import { checkOptionNames, errors } from '../errors.js';
import { KeyCodec } from '../mapping/KeyCodec.js';
import { pivotSide } from '../mapping/properties.js';
import { FAILED_LINK } from '../mapping/sources.js';
import { checkQueryOptions } from '../query/options.js';
import { batches, contextOf } from '../sync/database/Database.js';
import { syncErrors } from '../sync/errors.js';
import { failureOf } from '../sync/indexing/notes.js';
import { ROWS_PER_BATCH } from '../sync/indexing/RowReader.js';
import type { TouchedRow } from '../sync/journal/describeChanges.js';
import { compareAll, compareSome, type Differences } from '../sync/verify.js';
import { coordinatorOf } from './coordinatorOf.js';
import { serviceErrors } from './errors.js';
import type { Scope } from './Scope.js';
import type { IndexStats, ReindexOptions, RowReference, UpkeepOptions, VerifyOptions, VerifyReport } from './types.js';

/** `own` are the options that the method has beside `schema`. */
export function checkUpkeepOptions(options: ReindexOptions & VerifyOptions, own: readonly string[] = []): void {
  checkOptionNames(options, ['schema', ...own]);
  const { repair = false, onProgress, signal } = options;
  checkQueryOptions({ signal });
  if (typeof repair !== 'boolean') throw errors.invalidOption('repair', 'true or false', repair);
  if (onProgress !== undefined && typeof onProgress !== 'function') {
    throw errors.invalidOption('onProgress', 'a function', onProgress);
  }
}

/** `entity` need not be searchable itself: an index may embed it, or read a relation whose links are its rows. */
export async function markChanged(
  em: EntityManager,
  entity: unknown,
  keys: unknown,
  options: UpkeepOptions,
): Promise<void> {
  const { catalog, journal } = coordinatorOf(em);
  const meta = catalog.metadataOf(entity);
  const schema = options.schema ?? em.schema;
  const codec = KeyCodec.of(meta, em.getPlatform());
  const isComposite = codec.columns.length > 1;
  // A list of composite keys holds no bare values, so one that does is a single key.
  const isList = Array.isArray(keys) && !(isComposite && keys.some(item => Utils.isPrimaryKey(item)));
  const rows: unknown[] = isList ? keys : [keys];
  if (rows.length === 0) return;
  const touched = rows.map((row): TouchedRow => ({ meta, row, schema }));

  const dependenciesOn = ({ root }: EntityMetadata) =>
    catalog.searchable.flatMap(({ mapping }) => mapping.dependencies.get(root) ?? []);
  for (const [owner, prop] of journal.relationsThrough(meta)) {
    const side = pivotSide(meta, prop.joinColumns);
    if (side?.primary) {
      for (const key of rows) {
        const row = codec.partsOfInput(key).filter((_, i) => codec.columns[i].path[0] === side.name);
        touched.push({ meta: owner, row, form: 'database', schema, properties: [prop.name] });
      }
    } else if (dependenciesOn(meta).length === 0 && dependenciesOn(owner).some(on => on.properties.has(prop.name))) {
      // The row may have been moved or deleted, and then nothing tells whose link it was.
      throw serviceErrors.ownerUnknown(meta.className, owner.className, prop.name);
    }
  }
  await journal.write(touched, contextOf(em));
}

export async function reindex(scope: Scope, { onProgress, signal }: ReindexOptions): Promise<void> {
  const { meta } = scope.mapping;
  await onSharedIndex(scope, 'reindex', async () => {
    const total = onProgress ? await scope.rows.count() : 0;
    const report = (done: number) => onProgress?.({ entityName: meta.className, done, total: Math.max(done, total) });
    await scope.keeper.rebuild({ signal, onProgress: report });
  });
}

export async function optimize(scope: Scope): Promise<void> {
  await onSharedIndex(scope, 'optimize', async () => {
    await scope.view('strong');
    // Another process's checkpoint may come first; the merge is then done again on top of it.
    for (let attempts = 0; attempts < 5; attempts++) {
      await scope.keeper.compact(true);
      if (await scope.keeper.checkpoint()) return;
    }
  });
}

export async function verify(scope: Scope, { repair, signal }: VerifyOptions): Promise<VerifyReport> {
  const checkSignal = () => {
    if (signal?.aborted) throw errors.aborted(signal.reason);
  };
  const suspects = allKeys(await compareAll(await scope.view('strong'), scope.rows, checkSignal));
  // A row that was saved during the scan differs only from the view that the scan began with.
  const differences: Differences = { missing: [], stale: [], orphaned: [] };
  for (const keys of batches(suspects, ROWS_PER_BATCH)) {
    await compareSome(await scope.view('strong'), scope.rows, keys, differences);
  }
  if (repair) {
    for (const keys of batches(allKeys(differences), ROWS_PER_BATCH)) {
      await scope.markChanged(keys.map(key => scope.mapping.keys.primaryKeyOf(key)));
    }
    await scope.view('strong');
  }
  const named = (keys: string[]) => keys.sort().map(key => referenceTo(scope, key));
  return {
    missing: named(differences.missing),
    stale: named(differences.stale),
    orphaned: named(differences.orphaned),
  };
}

export async function indexStats(scope: Scope): Promise<IndexStats> {
  const view = await scope.view('strong');
  const keys = (await view.keysLinkedTo([FAILED_LINK])).sort();
  const notes = await view.notes(keys);
  const failed = keys.map((key, i) => ({ ...referenceTo(scope, key), message: failureOf(notes[i]) ?? '' }));
  return { entityName: scope.mapping.meta.className, ...(await view.statistics()), failed };
}

async function onSharedIndex(
  { coordinator, transaction, keeper }: Scope,
  method: string,
  work: () => Promise<void>,
): Promise<void> {
  if (transaction !== undefined) throw syncErrors.insideTransaction(method);
  if (coordinator.settings.writeOnly) throw syncErrors.writeOnly();
  await coordinator.background.run(work).catch((error: unknown) => {
    throw syncErrors.failed(`${method} ${keeper.target.label}`, error);
  });
}

function allKeys({ missing, stale, orphaned }: Differences): string[] {
  return missing.concat(stale, orphaned);
}

function referenceTo({ mapping }: Scope, key: string): RowReference {
  return { entityName: mapping.meta.className, key: mapping.keys.primaryKeyOf(key) };
}
