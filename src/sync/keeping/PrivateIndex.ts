import type { IndexView } from '../../backends/SearchBackend.js';
import { hasCode } from '../../errors.js';
import type { Database } from '../database/Database.js';
import { Indexer } from '../indexing/Indexer.js';
import { listJournal } from '../journal/journal.js';
import type { Published } from '../registry/Registry.js';
import { openCheckpoint } from './checkpoints.js';
import { isWithin, stateOf, unapplied, type Checkpoint, type Replayed } from './IndexState.js';
import type { Keeper } from './Keeper.js';
import { SerialTask } from './SerialTask.js';
import type { SyncContext } from './SyncContext.js';

interface PrivateState extends Replayed {
  /** Undefined when it was built from the rows. */
  readonly checkpoint?: Checkpoint;
  /** For one that was built from the rows: it is not registered, so the journal serves it only within this revision. */
  readonly revision?: string;
}

const NONE: ReadonlySet<string> = new Set();

/**
 * An index as one transaction sees it, laid over the shared one where that is possible. It writes nothing, shares
 * nothing that it reads, uses no other connection, and never waits for the keeper: on SQLite, the keeper may be
 * waiting for this very transaction's connection.
 */
export class PrivateIndex {
  private state: PrivateState | undefined;
  private readonly indexer: Indexer;
  private readonly applier = new SerialTask(() => this.apply());

  constructor(
    private readonly keeper: Keeper,
    private readonly context: SyncContext,
    private readonly database: Database,
  ) {
    this.indexer = new Indexer(keeper.target, database, context);
  }

  view(): Promise<IndexView> {
    return this.applier.run();
  }

  private async apply(): Promise<IndexView> {
    const { database, keeper } = this;
    for (;;) {
      const journal = await listJournal(database, keeper.target.sources);
      const published = await this.context.registry.within(database.context).published(keeper.target);
      const usable = published && !keeper.isDamaged(published);
      const base = usable ? await this.baseOn(published, journal) : await this.built(journal);
      if (!base) continue;
      const ids = unapplied(base, journal);
      if (ids.length === 0) return (this.state = base).view;
      const editor = base.view.edit();
      if (!(await this.indexer.replay(editor, base.view, ids))) continue;
      return (this.state = { ...base, view: await editor.view(), applied: journal }).view;
    }
  }

  /** Undefined when the caller should look again. */
  private async baseOn(published: Published, journal: ReadonlySet<string>): Promise<PrivateState | undefined> {
    const { keeper, state } = this;
    const current = (candidate?: PrivateState) => candidate?.checkpoint?.manifest === published.manifest;
    const usable = [state, keeper.settled].find(
      known => current(known) && isWithin(known!, known!.checkpoint!.covered, journal),
    );
    if (usable) return usable;
    const checkpoint = [state, keeper.state].find(current)?.checkpoint;
    if (checkpoint) return stateOf(checkpoint);
    try {
      const previous = (state?.checkpoint ?? keeper.state?.checkpoint)?.saved;
      const opened = await openCheckpoint(this.context, this.database, keeper.target, published, previous);
      return opened && stateOf(opened);
    } catch (error) {
      // Either damage, which the keeper will meet and mend, or files that a newer checkpoint has cleared away.
      if (!hasCode(error, 'CORRUPT_INDEX', 'UNSUPPORTED_FORMAT')) throw error;
      return this.built(journal);
    }
  }

  private async built(journal: ReadonlySet<string>): Promise<PrivateState> {
    const { state } = this;
    const revision = (await this.database.pulse())?.revision;
    if (state && !state.checkpoint && state.revision === revision && isWithin(state, NONE, journal)) return state;
    const editor = this.context.backend.create(this.keeper.target.fields, this.context.blobs(this.database));
    await this.indexer.scan(editor);
    return { view: await editor.view(), applied: journal, revision };
  }
}
