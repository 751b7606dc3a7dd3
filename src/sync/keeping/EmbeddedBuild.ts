import { Indexer } from '../indexing/Indexer.js';
import type { IndexTarget } from '../indexing/IndexTarget.js';
import { listJournal } from '../journal/journal.js';
import type { Build } from './Builder.js';
import { collectBlobs, writeCheckpoint } from './checkpoints.js';
import type { Checkpoint } from './IndexState.js';
import type { SyncContext } from './SyncContext.js';

/** Indexes every row in this process, and writes the result as the first checkpoint of the index `id`. */
export class EmbeddedBuild implements Build {
  private checkpoint: Checkpoint | undefined;

  constructor(
    private readonly context: SyncContext,
    private readonly target: IndexTarget,
    private readonly id: string,
    /** Gets the result, so that this process need not read it back. */
    private readonly beforePublish: (checkpoint: Checkpoint) => void,
  ) {}

  async fill(afterBatch: (rows: number) => void) {
    const { context, target } = this;
    const { database } = context;
    // These were committed before the scan begins, so it includes them. Later ones wait in the journal.
    const applied = await listJournal(database, target.sources);
    const editor = context.backend.create(target.fields, context.blobs(database));
    await new Indexer(target, database, context).scan(editor, afterBatch);
    await editor.compact();
    const checkpoint = await writeCheckpoint(context, { view: await editor.view(), applied }, this.id);
    return () => {
      this.beforePublish((this.checkpoint = checkpoint));
      return context.registry.publish(target, checkpoint, applied);
    };
  }

  finish(published: boolean): Promise<void> {
    return collectBlobs(this.context, published ? this.checkpoint : undefined);
  }

  abandon(): Promise<void> {
    return collectBlobs(this.context);
  }
}
