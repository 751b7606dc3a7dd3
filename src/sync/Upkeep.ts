import { hasCode } from '../errors.js';
import type { Background } from './Background.js';
import { journalLength, journalSources } from './journal/journal.js';
import type { Keeper } from './keeping/Keeper.js';
import type { SyncContext } from './keeping/SyncContext.js';
import type { SyncSettings } from './settings.js';

/** Lets a burst of commits be applied together. */
const APPLY_DELAY = 50;
const CHECKPOINT_DELAY = 1000;
const MAX_RETRY_DELAY = 30_000;
/** From this length on, a journal that triggers fill is checkpointed even by a process that has written nothing. */
const LONG_JOURNAL = 1000;

/** Decides when indexes catch up, merge and checkpoint without anyone waiting for them. */
export class Upkeep {
  /** Those that have, or may soon have, journal rows to apply. */
  private readonly behind = new Set<Keeper>();
  /** Those that this process is to checkpoint. */
  private readonly unsaved = new Set<Keeper>();
  /** Those whose rows this process has journalled at some time. */
  private readonly written = new Set<Keeper>();
  private readonly searched = new Set<Keeper>();
  private untrimmed = false;
  private failures = 0;

  constructor(
    private readonly context: SyncContext,
    private readonly background: Background,
    private readonly settings: SyncSettings,
    private readonly beforeApply: () => Promise<void>,
  ) {
    if (settings.triggers) background.schedule(this.poll, settings.pollInterval);
  }

  /** This process has written journal rows, for these indexes of its own or for another version's. */
  wrote(keepers: readonly Keeper[]): void {
    this.untrimmed = true;
    if (!this.settings.writeOnly) for (const keeper of keepers) this.written.add(keeper);
    this.wake();
  }

  /** A search has used this index; `privately` if it could not bring the shared one up to date. */
  used(keeper: Keeper, privately: boolean): void {
    this.searched.add(keeper);
    if (privately) {
      this.behind.add(keeper);
      this.background.schedule(this.apply, APPLY_DELAY);
    } else if (this.savesForOthers && keeper.isDirty) {
      this.saveSoon(keeper);
    }
    if (this.polls) this.background.schedule(this.poll, this.settings.pollInterval);
  }

  wake(): void {
    this.background.schedule(this.apply, APPLY_DELAY);
  }

  /** Publishes what this process has written, so that the next start has little to replay. */
  async finish(): Promise<void> {
    for (const keeper of new Set([...this.unsaved, ...this.written])) if (keeper.state) await keeper.checkpoint();
  }

  /** On SQLite, any commit can fail another process's read-then-write transaction, so only writers checkpoint. */
  private get savesForOthers(): boolean {
    return this.context.database.dialect !== 'sqlite';
  }

  /** Nothing announces what triggers write; and an index that no other process shares expires unless it keeps up. */
  private get polls(): boolean {
    const { backend, consistency, storage, triggers } = this.settings;
    const isShared = backend !== undefined || storage.location === 'database';
    return triggers || consistency === 'eventual' || (this.savesForOthers && !isShared);
  }

  private readonly apply = (): Promise<void> =>
    this.retrying(this.apply, async () => {
      await this.beforeApply();
      await this.findBehind();
      await workThrough(this.behind, async keeper => {
        if (!(await keeper.catchUp())) await keeper.ensureBuilt(false);
        await keeper.catchUp(); // Mostly a single query, which settles the state for transactions.
        if (keeper.isDirty && (this.savesForOthers || this.written.has(keeper))) this.saveSoon(keeper);
      });
      if (this.untrimmed) this.background.schedule(this.save, CHECKPOINT_DELAY);
    });

  private readonly save = (): Promise<void> =>
    this.retrying(this.save, async () => {
      const checkpoints = this.unsaved.size > 0;
      await workThrough(this.unsaved, async keeper => {
        await keeper.checkpoint();
        if (keeper.isDirty) this.saveSoon(keeper);
        this.background.run(() => this.merge(keeper)).catch(this.background.onError);
      });
      // A checkpoint trims by itself. Rows that no index of this process needs are left otherwise.
      const trims = this.untrimmed && !checkpoints && (await journalLength(this.context.database)) > 0;
      if (trims) await this.context.registry.trim();
      this.untrimmed = false;
    });

  private readonly poll = (): Promise<void> =>
    this.retrying(this.poll, async () => {
      const isLong = this.settings.triggers && (await journalLength(this.context.database)) >= LONG_JOURNAL;
      for (const keeper of this.searched) this.behind.add(keeper);
      if (isLong) this.wrote([...this.searched]);
      this.background.schedule(this.apply, 0);
      this.background.schedule(this.poll, this.settings.pollInterval);
    });

  /** One query, since a process may keep an index for each of a thousand tenants. */
  private async findBehind(): Promise<void> {
    if (this.written.size === 0) return;
    const changed = await journalSources(this.context.database);
    for (const keeper of this.written) {
      if (keeper.target.sources.some(source => changed.has(source))) this.behind.add(keeper);
    }
  }

  private async merge(keeper: Keeper): Promise<void> {
    await keeper.compact();
    if (keeper.isDirty) this.saveSoon(keeper);
  }

  private saveSoon(keeper: Keeper): void {
    this.unsaved.add(keeper);
    this.background.schedule(this.save, CHECKPOINT_DELAY);
  }

  private async retrying(task: () => Promise<void>, work: () => Promise<void>): Promise<void> {
    try {
      await work();
      this.failures = 0;
    } catch (error) {
      // Dropped tables have taken the journal with them, so nothing is left to do.
      if (hasCode(error, 'MISSING_TABLES')) return;
      this.background.schedule(task, Math.min(MAX_RETRY_DELAY, 250 * 2 ** this.failures++));
      throw error;
    }
  }
}

/** Takes each waiting keeper off the queue. One that fails goes to its end, so that it cannot block the others. */
async function workThrough(queue: Set<Keeper>, work: (keeper: Keeper) => Promise<void>): Promise<void> {
  for (const keeper of [...queue]) {
    queue.delete(keeper);
    try {
      await work(keeper);
    } catch (error) {
      queue.add(keeper);
      throw error;
    }
  }
}
