import type { BulkWriter } from '../../backends/remote/BulkWriter.js';
import type { RemoteIndex } from '../../backends/remote/RemoteIndex.js';
import { RemoteView } from '../../backends/remote/RemoteView.js';
import type { Patience } from '../../backends/remote/retrying.js';
import { mappingErrors } from '../../mapping/errors.js';
import { Indexer } from '../indexing/Indexer.js';
import type { IndexTarget } from '../indexing/IndexTarget.js';
import { failedDocument } from '../indexing/notes.js';
import type { SyncContext } from '../keeping/SyncContext.js';

/** The writes of one generation to one remote index. Each method resolves when its writes are searchable. */
export class Feed {
  private readonly writer: BulkWriter;
  private readonly indexer: Indexer;

  constructor(
    private readonly context: SyncContext,
    private readonly target: IndexTarget,
    private readonly index: RemoteIndex,
    generation: number,
    patience: Patience,
  ) {
    this.writer = index.writer(generation, patience, context.closing);
    this.indexer = new Indexer(target, context.database, context);
  }

  /** Whether the server holds writes of a later generation. */
  get overtaken(): boolean {
    return this.writer.overtaken;
  }

  scan(afterBatch: (count: number) => void): Promise<void> {
    return this.completing(() => this.indexer.scan(this.writer, afterBatch));
  }

  /** Returns false when one of the journal rows is gone. */
  replay(ids: readonly string[]): Promise<boolean> {
    const { context, index } = this;
    const view = RemoteView.of(index.schema, context.blobs(context.database), index);
    return this.completing(() => this.indexer.replay(this.writer, view, ids));
  }

  private async completing<Result>(work: () => Promise<Result>): Promise<Result> {
    try {
      const result = await work();
      await this.setAsideRejected();
      await this.index.refresh(this.writer.patience, this.context.closing);
      return result;
    } finally {
      await this.writer.idle();
    }
  }

  /** A dormant document takes the place of each, so that it is tried again only when its row changes. */
  private async setAsideRejected(): Promise<void> {
    const { writer, context } = this;
    const { meta, keys } = this.target.mapping;
    const rejected = await writer.flush();
    await writer.write(
      rejected.map(({ document, error }) => failedDocument(document, error)),
      [],
    );
    // Its key or its links may be what the server rejects.
    await writer.write(
      [],
      (await writer.flush()).map(({ document }) => document.key),
    );
    await writer.flush();
    for (const { document, error } of rejected) {
      context.report(mappingErrors.rowFailed(meta.className, keys.primaryKeyOf(document.key), error));
    }
  }
}
