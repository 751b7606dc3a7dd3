import { errors } from '../../errors.js';
import { Indexer } from '../indexing/Indexer.js';
import type { IndexTarget } from '../indexing/IndexTarget.js';
import { listJournal } from '../journal/journal.js';
import { BUILD_LEASE } from '../registry/Registry.js';
import { collectBlobs, writeCheckpoint } from './checkpoints.js';
import type { Checkpoint, SyncContext } from './SyncContext.js';

export interface BuildOptions {
  /** Builds even if there is an index, or one is being built. */
  readonly force?: boolean;
  readonly signal?: AbortSignal;
  readonly onProgress?: (rows: number) => void;
  /** Gets the result just before it is published, so that the builder need not read it back. */
  readonly beforePublish: (checkpoint: Checkpoint) => void;
}

/** 'lost' means that the registration expired or was cleared while the build ran. */
export type BuildOutcome = 'published' | 'building' | 'lost';

/** Indexes every row into a new index and publishes it. The old one, if any, serves until then. */
export async function buildIndex(
  context: SyncContext,
  target: IndexTarget,
  options: BuildOptions,
): Promise<BuildOutcome> {
  const { database, registry, backend } = context;
  const checkSignal = () => {
    if (options.signal?.aborted) throw errors.aborted(options.signal.reason);
  };
  checkSignal();
  const registration = await registry.register(target, options.force ?? false);
  if (registration.outcome !== 'registered') return registration.outcome;
  if (registration.replacesOtherMapping)
    context.warn(`Rebuilding the index of ${target.label}: its mapping has changed.`);

  const { id } = registration;
  // A missed beat costs at most a second build elsewhere.
  const heart = setInterval(() => void registry.heartbeat(id).catch(() => undefined), BUILD_LEASE / 5).unref();
  let published: Checkpoint | undefined;
  try {
    // These were committed before the scan begins, so it includes them. Later ones wait in the journal.
    const applied = await listJournal(database, target.sources);
    const editor = backend.create(target.fields, context.blobs(database));
    await new Indexer(target, database, context).scan(editor, async count => {
      options.onProgress?.(count);
      checkSignal();
    });
    await editor.compact();
    const checkpoint = await writeCheckpoint(context, { view: await editor.view(), applied }, id);
    checkSignal();
    options.beforePublish(checkpoint);
    if (await registry.publish(target, checkpoint, applied)) published = checkpoint;
  } catch (error) {
    // If this fails too, the registration expires by itself.
    await registry
      .retire({ id })
      .then(() => collectBlobs(context))
      .catch(() => undefined);
    throw error;
  } finally {
    clearInterval(heart);
  }
  await collectBlobs(context, published);
  return published ? 'published' : 'lost';
}
