import { setTimeout as sleep } from 'node:timers/promises';
import { randomId } from '../../storage/blobNames.js';
import type { MongoCollection } from './mongoDriver.js';

const LOCK_ID = 'lock';
/** For this long, a process that dies with the lock holds up checkpoints and builds. Writes and searches go on. */
const LEASE = 10_000;
const RETRY_DELAY = 20;
const DUPLICATE_KEY = 11000;

/** A lease among all processes. It is a document with a fixed id, which only one of them can insert. */
export class MongoLock {
  private readonly holder = randomId();
  private renewedAt = 0;

  private constructor(private readonly collection: MongoCollection) {}

  static async acquire(collection: MongoCollection): Promise<MongoLock> {
    const lock = new MongoLock(collection);
    while (!(await lock.tryToInsert())) {
      await sleep(RETRY_DELAY * (0.5 + Math.random()));
      await collection.deleteMany({ _id: LOCK_ID, expires: { $lt: Date.now() } });
    }
    return lock;
  }

  /** Call it before each statement. Throws when the process has stalled for so long that another took over. */
  async renew(): Promise<void> {
    const now = Date.now();
    if (now - this.renewedAt < LEASE / 5) return;
    const { matchedCount } = await this.collection.updateMany(this.own, { $set: { expires: now + LEASE } });
    if (matchedCount === 0) throw new Error('Another process has taken over the lock on the search indexes.');
    this.renewedAt = now;
  }

  async release(): Promise<void> {
    await this.collection.deleteMany(this.own);
  }

  private get own() {
    return { _id: LOCK_ID, holder: this.holder };
  }

  private async tryToInsert(): Promise<boolean> {
    this.renewedAt = Date.now();
    try {
      await this.collection.insertMany([{ ...this.own, expires: this.renewedAt + LEASE }]);
      return true;
    } catch (error) {
      if ((error as { code?: unknown }).code === DUPLICATE_KEY) return false;
      throw error;
    }
  }
}
