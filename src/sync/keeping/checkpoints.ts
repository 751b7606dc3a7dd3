import type { SavedIndex } from '../../backends/SearchBackend.js';
import { commitOf, obsoleteBlobs } from '../../storage/blobNames.js';
import type { Database } from '../database/Database.js';
import type { IndexTarget } from '../indexing/IndexTarget.js';
import type { Published } from '../registry/Registry.js';
import type { Checkpoint, Replayed } from './IndexState.js';
import type { SyncContext } from './SyncContext.js';

/** Returns undefined when a newer checkpoint has replaced it meanwhile. Throws when it is current and damaged. */
export async function openCheckpoint(
  context: SyncContext,
  database: Database,
  target: IndexTarget,
  published: Published,
  previous?: SavedIndex,
): Promise<Checkpoint | undefined> {
  const registry = context.registry.within(database.context);
  const covered = await registry.covered(published);
  if (covered === undefined) return undefined;
  try {
    const saved = await context.backend.load(target.fields, context.blobs(database), published.manifest, previous);
    return { ...published, saved, covered };
  } catch (error) {
    // The newer checkpoint may have cleared away the blobs while they were being read.
    if ((await registry.covered(published)) === undefined) return undefined;
    throw error;
  }
}

/** Writes the blobs of the checkpoint after `previous`, or of the first one of the index `id`. Nothing is published. */
export async function writeCheckpoint(
  context: SyncContext,
  { view, applied }: Replayed,
  id: string,
  previous?: Checkpoint,
): Promise<Checkpoint> {
  if (!previous) await inspectFolder(context, id);
  const generation = (previous?.generation ?? 0) + 1;
  const saved = await view.save(context.blobs(context.database), { index: id, generation }, previous?.saved);
  return { id, generation, manifest: saved.manifest, saved, covered: applied };
}

/** Tells why a folder could not serve the new index `id`, where the reason may be a mistake in the deployment. */
async function inspectFolder(context: SyncContext, id: string): Promise<void> {
  const blobs = context.blobs(context.database);
  if (!blobs.files) return;
  const names = await blobs.list();
  const all = await context.registry.all();
  const own = all.find(index => index.id === id);
  const namesakes = all.filter(
    index => index !== own && index.name === own?.name && index.schema_name === own.schema_name,
  );
  if (!own || namesakes.some(index => index.location === own.location)) return;
  const tell = (finding: string) =>
    context.warn(`Building the index of ${own.name}: '${blobs.files!.folder}' ${finding}.`);
  if (names.some(name => !all.some(index => index.id === commitOf(name)?.index))) {
    tell('holds an index that this database does not know, which is cleared away');
  } else if (namesakes.some(index => index.location.startsWith('file:'))) {
    tell('is new or was emptied; the index that this database knows is in another folder');
  } else if (names.length === 0 && (await blobs.files.hasForeignBlobs())) {
    tell('holds the index of another database, which is left alone');
  }
}

/**
 * Deletes the blobs that `current` has made obsolete, and those of indexes that are no longer registered. A storage
 * lists only this database's blobs.
 */
export async function collectBlobs(context: SyncContext, current?: Checkpoint): Promise<void> {
  const blobs = context.blobs(context.database);
  // Listed first: an index registers before it writes, so a blob whose index is not in a later list is an orphan.
  const names = await blobs.list();
  const live = new Set((await context.registry.all()).map(index => index.id));
  const orphans = names.filter(name => {
    const commit = commitOf(name);
    return commit !== undefined && !live.has(commit.index);
  });
  const obsolete = current
    ? obsoleteBlobs(names, { index: current.id, generation: current.generation }, current.saved.blobs)
    : [];
  await blobs.delete([...new Set([...orphans, ...obsolete])]);
}
