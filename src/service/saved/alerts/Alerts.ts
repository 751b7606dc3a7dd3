import { AsyncLocalStorage } from 'node:async_hooks';
import { hasCode } from '../../../errors.js';
import type { Coordinator } from '../../../sync/Coordinator.js';
import { samePulse, type Pulse } from '../../../sync/database/Database.js';
import { syncErrors } from '../../../sync/errors.js';
import { SerialTask } from '../../../sync/keeping/SerialTask.js';
import { detachedEm, namesOf, scopeOf } from '../Definition.js';
import { savedErrors } from '../errors.js';
import { Bookmark } from './Bookmark.js';
import { Outbox, type Recipient } from './Outbox.js';
import { Watch } from './Watch.js';
import { SUMMARY, type Summary } from './WatchedSearches.js';

/** Lets a burst of commits be judged together. */
const DELAY = 25;

const running = new WeakMap<Coordinator, Alerts>();
const inHandler = new AsyncLocalStorage<true>();

/** Decides when one process looks for new matches and delivers them. It exists only while there is a handler. */
export class Alerts {
  private readonly watches = new Map<string, Watch>();
  private readonly outbox: Outbox;
  private readonly judging = new SerialTask(() => this.judge());
  private readonly delivering = new SerialTask(() => inHandler.run(true, () => this.deliver()));
  /** The revisions of the searches on entities that this process lacks, once they have been reported. */
  private readonly strays = new Set<string>();
  private readonly stopping = new AbortController();
  /** The pulse from just before the last complete look. */
  private pulse: Pulse | undefined;

  private constructor(
    private readonly coordinator: Coordinator,
    recipient: Recipient,
  ) {
    this.outbox = new Outbox(coordinator, recipient, this.stopping.signal);
  }

  /** Returns the function that stops it. */
  static start(coordinator: Coordinator, recipient: Recipient): () => void {
    if (coordinator.settings.writeOnly) throw syncErrors.writeOnly();
    if (running.has(coordinator)) throw savedErrors.secondHandler();
    const alerts = new Alerts(coordinator, recipient);
    const { background, followers } = coordinator;
    const stop = () => {
      if (running.get(coordinator) === alerts) running.delete(coordinator);
      followers.delete(follower);
      alerts.stopping.abort();
    };
    const follower = {
      wake: () => background.schedule(alerts.afterCommit, DELAY),
      async close() {
        stop();
        // A handler that is running gets the time to finish, so that its alert is not repeated.
        await alerts.delivering.run();
      },
    };
    running.set(coordinator, alerts);
    followers.add(follower);
    background.schedule(alerts.poll, DELAY);
    return stop;
  }

  /** Judges all that is committed, and makes one attempt at each alert that is due. */
  static async settle(coordinator: Coordinator): Promise<void> {
    const alerts = running.get(coordinator);
    // A handler would be waiting for itself.
    if (!alerts || inHandler.getStore()) return;
    await coordinator.background
      .run(async () => {
        await alerts.judging.run();
        await alerts.delivering.run();
      })
      .catch((error: unknown) => {
        throw syncErrors.failed('match the saved searches', error);
      });
  }

  private readonly afterCommit = () => this.inBackground();
  private readonly retry = () => this.inBackground();

  /** Nothing announces what other processes write, or leave undelivered. */
  private readonly poll = async () => {
    if (this.stopping.signal.aborted) return;
    this.coordinator.background.schedule(this.poll, this.coordinator.settings.pollInterval);
    await this.inBackground();
  };

  private async inBackground(): Promise<void> {
    for (const task of [this.judging, this.delivering]) {
      await task.run().catch((error: unknown) => {
        if (hasCode(error, 'MISSING_TABLES', 'CLOSED')) return;
        this.coordinator.context.report(syncErrors.failed('match the saved searches', error));
      });
    }
  }

  private async deliver(): Promise<void> {
    const wait = await this.outbox.deliver();
    if (wait < this.coordinator.settings.pollInterval) this.coordinator.background.schedule(this.retry, wait);
  }

  private async judge(): Promise<void> {
    if (this.stopping.signal.aborted) return;
    const { database } = this.coordinator.context;
    const pulse = await database.pulse();
    if (samePulse(pulse, this.pulse)) {
      const behind = await database.select('search_saved', SUMMARY, { state: 'behind' });
      if (behind.every(search => this.strays.has(search.revision) || this.isSetAside(search))) return;
    }
    this.pulse = undefined;
    const byBookmark = new Map<string, Summary[]>();
    const bookmarks = await Bookmark.all(database);
    for (const search of await database.select('search_saved', SUMMARY, { state: ['behind', 'current'] })) {
      const id = Bookmark.idOf(search);
      if (!byBookmark.get(id)?.push(search)) byBookmark.set(id, [search]);
    }
    for (const id of bookmarks) if (!byBookmark.has(id)) await Bookmark.remove(this.coordinator.context, id);
    for (const id of this.watches.keys()) if (!byBookmark.has(id)) this.watches.delete(id);

    // One index that fails must not hold up the others.
    const failures: unknown[] = [];
    for (const [id, searches] of byBookmark) {
      const watch = this.watches.get(id) ?? (await this.open(id, searches));
      await watch?.catchUp().catch((error: unknown) => failures.push(error));
    }
    if (failures.length > 0) throw failures[0];
    this.pulse = pulse;
  }

  private isSetAside(search: Summary): boolean {
    return this.watches.get(Bookmark.idOf(search))?.searches.isSetAside(search.revision) ?? false;
  }

  private async open(id: string, searches: readonly Summary[]): Promise<Watch | undefined> {
    const { context } = this.coordinator;
    try {
      const watch = new Watch(scopeOf(searches[0], detachedEm(context.em)));
      this.watches.set(id, watch);
      return watch;
    } catch (error) {
      for (const search of searches.filter(({ revision }) => !this.strays.has(revision))) {
        this.strays.add(search.revision);
        const [row] = await context.database.select('search_saved', ['owner', 'name', 'entity'], { id: search.id });
        if (row) context.report(savedErrors.broken(namesOf(row, context.em), error));
      }
      return undefined;
    }
  }
}
