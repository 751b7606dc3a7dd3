import type { IndexEditor, IndexView } from '../../backends/SearchBackend.js';
import { hasCode, messageOf, type SearchError } from '../../errors.js';
import { commitOf } from '../../storage/blobNames.js';
import { samePulse, type Pulse } from '../database/Database.js';
import { Indexer } from '../indexing/Indexer.js';
import type { IndexTarget } from '../indexing/IndexTarget.js';
import { listJournal } from '../journal/journal.js';
import type { MarkedPulse, OwnRow } from '../journal/OwnRows.js';
import type { Published } from '../registry/Registry.js';
import { Builder, type BuildOptions } from './Builder.js';
import { collectBlobs, openCheckpoint, writeCheckpoint } from './checkpoints.js';
import { EmbeddedBuild } from './EmbeddedBuild.js';
import { isWithin, stateOf, unapplied, type Checkpoint, type IndexState } from './IndexState.js';
import type { Keeper } from './Keeper.js';
import { SerialTask } from './SerialTask.js';
import type { SyncContext } from './SyncContext.js';

/** This process's copy of one shared index: the last checkpoint plus the journal. */
export class IndexKeeper implements Keeper {
  state: IndexState | undefined;
  settled: IndexState | undefined;

  private editor: IndexEditor | undefined;
  /** The view that has the editor's documents; undefined while a pass is running, or after one has failed. */
  private editorView: IndexView | undefined;
  /** The pulse from just before `state` listed the journal. */
  private pulse: MarkedPulse | undefined;
  /** What this process last wrote and tried to publish. */
  private written: Checkpoint | undefined;
  private mergeFully = false;
  /** The last that was met in a blob that is read by position, and the index that the blob is part of. */
  private damage: { index: string; error: SearchError } | undefined;
  private readonly indexer: Indexer;
  private readonly builder: Builder;
  private readonly applier = new SerialTask(() => this.watching(this.apply()));
  private readonly saver = new SerialTask(() => this.watching(this.save()));
  private readonly merger = new SerialTask(() => this.watching(this.merge()));

  constructor(
    readonly target: IndexTarget,
    private readonly context: SyncContext,
  ) {
    this.indexer = new Indexer(target, context.database, context);
    const beforePublish = (checkpoint: Checkpoint) => (this.written = checkpoint);
    this.builder = new Builder(context, target, id => new EmbeddedBuild(context, target, id, beforePublish));
  }

  get isDirty(): boolean {
    const { state } = this;
    if (!state) return false;
    return (
      state.view !== state.checkpoint.saved.view || !isWithin(state, state.checkpoint.covered, state.checkpoint.covered)
    );
  }

  get expectsRows(): boolean {
    return this.context.ownRows.anySince(this.pulse);
  }

  viewAt(pulse: Pulse | undefined): IndexView | undefined {
    if (!samePulse(pulse, this.pulse)) return undefined;
    return (this.settled = this.state)?.view;
  }

  catchUp(): Promise<IndexView | undefined> {
    return this.applier.run();
  }

  ensureBuilt(wait: boolean): Promise<void> {
    return this.builder.ensureBuilt(wait);
  }

  async rebuild(options: BuildOptions): Promise<void> {
    await this.builder.rebuild(options);
    await this.catchUp();
  }

  checkpoint(): Promise<boolean> {
    return this.saver.run();
  }

  compact(fully = false): Promise<void> {
    this.mergeFully ||= fully;
    return this.merger.run();
  }

  noteDamage(error: SearchError): void {
    const index = commitOf(error.blob ?? '')?.index;
    if (index !== undefined) this.damage = { index, error };
    if (index === undefined || index === this.state?.checkpoint.id) this.forget();
  }

  isDamaged({ id }: Published): boolean {
    return id === this.damage?.index;
  }

  private watching<Result>(work: Promise<Result>): Promise<Result> {
    return work.catch((error: unknown) => {
      if (hasCode(error, 'CORRUPT_INDEX')) this.noteDamage(error);
      throw error;
    });
  }

  private async apply(): Promise<IndexView | undefined> {
    const { database, ownRows, registry } = this.context;
    for (;;) {
      const { pulse, growth } = await ownRows.pulseAfter(this.pulse);
      const current = this.viewAt(pulse);
      if (current) {
        this.pulse = pulse; // Its mark is newer.
        return current;
      }
      const grown = growth && this.state && (await this.grow(this.state, growth));
      if (grown && !this.isDamaged(grown.checkpoint)) return this.keep(grown, pulse);
      // The journal before the generation: rows that a checkpoint deletes in between are then in that checkpoint.
      const journal = await listJournal(database, this.target.sources);
      const published = pulse && (await registry.published(this.target));
      if (!published) {
        if (pulse && this.state)
          this.context.warn(`Rebuilding the index of ${this.target.label}: it is no longer registered.`);
        return this.forget();
      }
      if (this.isDamaged(published)) {
        await this.discard(published, this.damage!.error);
        continue;
      }
      const base = await this.baseFor(published, journal);
      const state = base && (await this.advance(base, journal));
      if (state && !this.isDamaged(published)) return this.keep(state, pulse);
    }
  }

  private keep(state: IndexState, pulse: MarkedPulse | undefined): IndexView {
    this.state = state;
    this.pulse = pulse;
    return state.view;
  }

  /** The revision is the one that `base` was made in, so its checkpoint is still the current one. */
  private async grow(base: IndexState, rows: readonly OwnRow[]): Promise<IndexState> {
    const editor = this.editorAt(base);
    await this.indexer.apply(editor, base.view, rows);
    const applied = new Set(base.applied);
    for (const { id, source } of rows) if (this.target.sources.includes(source)) applied.add(id);
    this.editorView = await editor.view();
    return { checkpoint: base.checkpoint, view: this.editorView, applied };
  }

  /** Undefined when the caller should look again. */
  private async advance(base: IndexState, journal: ReadonlySet<string>): Promise<IndexState | undefined> {
    const editor = this.editorAt(base);
    if (!(await this.indexer.replay(editor, base.view, unapplied(base, journal)))) return undefined;
    this.editorView = await editor.view();
    return { checkpoint: base.checkpoint, view: this.editorView, applied: journal };
  }

  private editorAt({ view }: IndexState): IndexEditor {
    const editor = (this.editor ??= view.edit());
    // Going on from its last view keeps the merges that have finished since.
    if (view !== this.editorView) editor.reset(view);
    this.editorView = undefined;
    return editor;
  }

  /** The most advanced state from which `journal` can be applied. Undefined when the caller should look again. */
  private async baseFor(published: Published, journal: ReadonlySet<string>): Promise<IndexState | undefined> {
    const { state, written, context } = this;
    const known = [state?.checkpoint, written].find(checkpoint => checkpoint?.manifest === published.manifest);
    if (known) {
      const continues =
        state &&
        (known === state.checkpoint ||
          (known.id === state.checkpoint.id && known.generation === state.checkpoint.generation + 1));
      return continues && isWithin(state, known.covered, journal) ? { ...state, checkpoint: known } : stateOf(known);
    }
    try {
      const checkpoint = await openCheckpoint(
        context,
        context.database,
        this.target,
        published,
        state?.checkpoint.saved,
      );
      return checkpoint && stateOf(checkpoint);
    } catch (error) {
      if (!hasCode(error, 'CORRUPT_INDEX', 'UNSUPPORTED_FORMAT')) throw error;
      await this.discard(published, error);
      return undefined;
    }
  }

  private async save(): Promise<boolean> {
    await this.catchUp();
    const { state, context } = this;
    if (!state || !this.isDirty) return true;
    const checkpoint = await writeCheckpoint(context, state, state.checkpoint.id, state.checkpoint);
    this.written = checkpoint;
    const won = await context.registry.publish(this.target, checkpoint, checkpoint.covered, state.checkpoint);
    await this.catchUp();
    // After a loss, the winner's generation has made the blobs just written obsolete.
    await collectBlobs(context, this.state?.checkpoint);
    return won;
  }

  private async merge(): Promise<void> {
    const fully = this.mergeFully;
    this.mergeFully = false;
    await this.editor?.compact(fully);
    this.pulse = undefined; // Makes the next pass take a new view.
    await this.catchUp();
  }

  /** Gives up the current checkpoint, so that the next search builds a new index. */
  private async discard(published: Published, reason: unknown): Promise<void> {
    this.context.warn(`Rebuilding the index of ${this.target.label}. ${messageOf(reason)}`);
    this.forget();
    await this.context.registry.retire(published);
  }

  private forget(): undefined {
    this.state = this.settled = this.editor = this.editorView = this.pulse = undefined;
  }
}
