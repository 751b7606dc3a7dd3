import type { RemoteBackend } from '../../backends/remote/RemoteBackend.js';
import { BUILDING, MANAGING } from '../../backends/remote/retrying.js';
import { errors } from '../../errors.js';
import { syncErrors } from '../errors.js';
import type { IndexTarget } from '../indexing/IndexTarget.js';
import { listJournal } from '../journal/journal.js';
import type { BuildOptions, BuildOutcome } from '../keeping/buildIndex.js';
import type { SyncContext } from '../keeping/SyncContext.js';
import { BUILD_LEASE } from '../registry/Registry.js';
import { Feed } from './Feed.js';
import type { IndexNames } from './IndexNames.js';
import { manifestOf } from './Lease.js';

/** What all the remote indexes of one ORM instance share. */
export interface FeedingContext extends SyncContext {
  readonly backend: RemoteBackend;
  readonly names: IndexNames;
}

const SCANNED = 1;
const CAUGHT_UP = 2;

/** Fills a new index on the server, publishes it and moves the alias. The old one serves until then. */
export async function buildRemoteIndex(
  context: FeedingContext,
  target: IndexTarget,
  { force = false, signal, onProgress }: Omit<BuildOptions, 'beforePublish'>,
): Promise<BuildOutcome> {
  const { database, registry, backend, names, closing } = context;
  const checkSignal = () => {
    if (signal?.aborted) throw errors.aborted(signal.reason);
  };
  checkSignal();
  const registration = await registry.register(target, force);
  if (registration.outcome !== 'registered') return registration.outcome;
  if (registration.replacesOtherMapping)
    context.warn(`Rebuilding the index of ${target.label}: its mapping has changed.`);

  const { id } = registration;
  const index = backend.index(names.nameOf(target, id), target.fields);
  const heart = setInterval(() => void registry.heartbeat(id).catch(() => undefined), BUILD_LEASE / 5).unref();
  let published;
  try {
    await names.collect(registry, closing); // What failed builds have left must not pile up.
    await index.create(closing);
    const scanned = await listJournal(database, target.sources);
    await new Feed(context, target, index, SCANNED, BUILDING).scan(async count => {
      onProgress?.(count);
      checkSignal();
    });
    // The old index has these already, and the new one must not take its place without them.
    const journal = await listJournal(database, target.sources);
    const later = [...journal].filter(row => !scanned.has(row));
    const complete = later.length === 0 || (await new Feed(context, target, index, CAUGHT_UP, BUILDING).replay(later));
    checkSignal();
    const next = { id, generation: CAUGHT_UP, manifest: manifestOf(index.name, CAUGHT_UP) };
    published = complete && (await registry.publish(target, next, journal));
  } catch (error) {
    // If this fails too, the registration expires by itself, and a later build clears the index away.
    await registry.retire({ id }).catch(() => undefined);
    if (signal?.aborted) await names.collect(registry, closing).catch(() => undefined);
    throw error;
  } finally {
    clearInterval(heart);
  }
  try {
    if (published)
      await backend.cluster.ask(MANAGING, closing, (server, call) =>
        server.point(names.aliasOf(target), index.name, call),
      );
    await names.collect(registry, closing);
  } catch (error) {
    context.report(syncErrors.failed(`clear away the old index of ${target.label}`, error));
  }
  return published ? 'published' : 'lost';
}
