import { setTimeout } from 'node:timers/promises';
import { isMissingIndex } from '../../backends/remote/errors.js';
import { FEEDING } from '../../backends/remote/retrying.js';
import type { IndexView } from '../../backends/SearchBackend.js';
import type { SearchError } from '../../errors.js';
import { samePulse, type Pulse } from '../database/Database.js';
import type { IndexTarget } from '../indexing/IndexTarget.js';
import { listJournal } from '../journal/journal.js';
import { Builder, type BuildOptions } from '../keeping/Builder.js';
import { openCheckpoint } from '../keeping/checkpoints.js';
import { stateOf, unapplied, type Checkpoint, type IndexState } from '../keeping/IndexState.js';
import type { Keeper } from '../keeping/Keeper.js';
import { SerialTask } from '../keeping/SerialTask.js';
import type { Published } from '../registry/Registry.js';
import { Feed } from './Feed.js';
import { indexOf, Lease } from './Lease.js';
import { RemoteBuild, type FeedingContext } from './RemoteBuild.js';

const LEASE_POLL_MS = 20;

/** Keeps an index on a server in step with the journal. Whichever process needs it up to date feeds it, in turn. */
export class Feeder implements Keeper {
  state: IndexState | undefined;
  /** Every pass publishes its own work. */
  readonly isDirty = false;

  /** The pulse from just before `state` was found to cover the whole journal. */
  private pulse: Pulse | undefined;
  /** An index that cannot go on, and why. */
  private damage: { index: string | undefined; reason: string } | undefined;
  private readonly applier = new SerialTask(() => this.apply());
  private readonly builder: Builder;

  constructor(
    readonly target: IndexTarget,
    private readonly context: FeedingContext,
  ) {
    this.builder = new Builder(context, target, id => new RemoteBuild(context, target, id));
  }

  viewAt(pulse: Pulse | undefined): IndexView | undefined {
    return samePulse(pulse, this.pulse) ? this.state?.view : undefined;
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

  async checkpoint(): Promise<boolean> {
    await this.catchUp();
    return true;
  }

  /** The server merges by itself, unless it is asked to. */
  async compact(fully = false): Promise<void> {
    const { backend, names, registry, closing } = this.context;
    if (!fully || !this.state) return;
    await backend.index(indexOf(this.state.checkpoint), this.target.fields).optimize(closing);
    await names.collect(registry, closing);
  }

  /** An index is also missing when a rebuild has just replaced it; the next pass then finds the new one. */
  noteDamage({ blob, message }: SearchError): void {
    if (!blob?.startsWith(`${this.context.names.aliasOf(this.target)}-`)) return;
    this.damage = { index: blob, reason: message };
    this.state = this.pulse = undefined;
  }

  isDamaged(published: Published): boolean {
    return indexOf(published) === this.damage?.index;
  }

  private async apply(): Promise<IndexView | undefined> {
    const { context, target } = this;
    const { database, registry } = context;
    // Rows that come later must not keep the caller waiting for ever.
    let wanted: ReadonlySet<string> | undefined;
    for (;;) {
      context.closing.throwIfAborted();
      const pulse = await database.pulse();
      const current = this.viewAt(pulse);
      if (current) return current;
      const journal = await listJournal(database, target.sources);
      wanted ??= journal;
      const published = pulse && (await registry.published(target));
      if (!published) return (this.state = this.pulse = undefined);
      if (this.isDamaged(published)) {
        context.warn(`Rebuilding the index of ${target.label}. ${this.damage!.reason}`);
        await registry.retire(published);
        continue;
      }
      const checkpoint = await openCheckpoint(context, database, target, published);
      if (!checkpoint) continue;
      const state = (this.state = stateOf(checkpoint));
      const pending = unapplied(state, journal);
      this.pulse = pending.length === 0 ? pulse : undefined;
      if (!pending.some(id => wanted!.has(id))) return state.view;
      const lease = await Lease.take(database, published);
      await (lease ? this.feed(checkpoint, lease) : setTimeout(LEASE_POLL_MS));
    }
  }

  private async feed(checkpoint: Checkpoint, lease: Lease): Promise<void> {
    const { context, target } = this;
    const index = context.backend.index(indexOf(checkpoint), target.fields);
    const feed = new Feed(context, target, index, lease.generation, FEEDING);
    try {
      const journal = await listJournal(context.database, target.sources);
      if (!(await feed.replay(unapplied(stateOf(checkpoint), journal)))) return await lease.release();
      // With the lease intact, only a database that was restored from a backup can be behind its index.
      if ((await lease.publish(context.registry, target, journal)) && feed.overtaken) {
        this.damage = { index: index.name, reason: 'It holds writes that this database does not know.' };
      }
    } catch (error) {
      await lease.release().catch(() => undefined);
      if (!isMissingIndex(error)) throw error;
      this.noteDamage(error);
    }
  }
}
