import type { RemoteBackend } from '../../backends/remote/RemoteBackend.js';
import type { RemoteIndex } from '../../backends/remote/RemoteIndex.js';
import { BUILDING, MANAGING } from '../../backends/remote/retrying.js';
import { syncErrors } from '../errors.js';
import type { IndexTarget } from '../indexing/IndexTarget.js';
import { listJournal } from '../journal/journal.js';
import type { Build } from '../keeping/Builder.js';
import type { SyncContext } from '../keeping/SyncContext.js';
import { Feed } from './Feed.js';
import type { IndexNames } from './IndexNames.js';
import { manifestOf } from './Lease.js';

/** What all the remote indexes of one ORM instance share. */
export interface FeedingContext extends SyncContext {
  readonly backend: RemoteBackend;
  readonly names: IndexNames;
}

/** The generations of a build's two passes. */
const SCANNED = 1;
const CAUGHT_UP = 2;

/** Fills the new index `id` on the server, and moves the alias to it once it is published. */
export class RemoteBuild implements Build {
  private readonly index: RemoteIndex;

  constructor(
    private readonly context: FeedingContext,
    private readonly target: IndexTarget,
    private readonly id: string,
  ) {
    this.index = context.backend.index(context.names.nameOf(target, id), target.fields);
  }

  async fill(afterBatch: (rows: number) => void) {
    const { context, target, id, index } = this;
    await this.collect(); // What failed builds have left must not pile up.
    await index.create(context.closing);
    const scanned = await listJournal(context.database, target.sources);
    await new Feed(context, target, index, SCANNED, BUILDING).scan(afterBatch);
    // The old index has these already, and the new one must not take its place without them.
    const journal = await listJournal(context.database, target.sources);
    const later = [...journal].filter(row => !scanned.has(row));
    const complete = later.length === 0 || (await new Feed(context, target, index, CAUGHT_UP, BUILDING).replay(later));
    const next = { id, generation: CAUGHT_UP, manifest: manifestOf(index.name, CAUGHT_UP) };
    return async () => complete && context.registry.publish(target, next, journal);
  }

  async finish(published: boolean): Promise<void> {
    const { context, target, index } = this;
    const alias = context.names.aliasOf(target);
    try {
      if (published) {
        const { cluster } = context.backend;
        await cluster.ask(MANAGING, context.closing, (server, call) => server.point(alias, index.name, call));
      }
      await this.collect();
    } catch (error) {
      context.report(syncErrors.failed(`clear away the old index of ${target.label}`, error));
    }
  }

  /** After any other failure the server may be down, and the caller should not wait for it again. */
  async abandon(aborted: boolean): Promise<void> {
    if (aborted) await this.collect();
  }

  private collect(): Promise<void> {
    const { names, registry, closing } = this.context;
    return names.collect(registry, closing);
  }
}
