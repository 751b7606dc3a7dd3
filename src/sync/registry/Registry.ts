import { hasCode } from '../../errors.js';
import { randomId } from '../../storage/blobNames.js';
import type { Database } from '../database/Database.js';
import type { IndexRow } from '../database/tables.js';
import type { IndexTarget } from '../indexing/IndexTarget.js';
import { collectCovered, readCovered, writeCovered } from './coverage.js';
import { isAlive, signOfLife } from './liveness.js';
import { trimJournal } from './trimJournal.js';

const STATE_ID = 'state';

/** The current checkpoint of an index. */
export interface Published {
  readonly id: string;
  readonly generation: number;
  readonly manifest: string;
}

interface Registration {
  readonly id: string;
  readonly replacesOtherMapping: boolean;
}

/** The list of live indexes. Whatever can take a row out of the journal goes through `exclusively`. */
export class Registry {
  constructor(
    private readonly database: Database,
    private readonly location: string,
    private readonly expireAfter: number,
  ) {}

  within(context: unknown): Registry {
    return new Registry(this.database.within(context), this.location, this.expireAfter);
  }

  async published(target: IndexTarget): Promise<Published | undefined> {
    const rows = await this.database.select('search_index', ['id', 'generation', 'manifest'], this.identityOf(target));
    const row = rows.find(({ manifest }) => manifest !== null);
    return row && { id: row.id, generation: Number(row.generation), manifest: row.manifest! };
  }

  /** The journal rows that a checkpoint includes; undefined when it is no longer the current one. */
  async covered({ id, manifest }: Published): Promise<Set<string> | undefined> {
    const [row] = await this.database.select('search_index', ['covered'], { id, manifest });
    return row && readCovered(this.database, row.covered);
  }

  async all(): Promise<Pick<IndexRow, 'id' | 'name' | 'schema_name' | 'fingerprint' | 'location'>[]> {
    return this.database.select('search_index', ['id', 'name', 'schema_name', 'fingerprint', 'location']);
  }

  /** Whether a live process is building this index. It writes nothing, so it can be polled. */
  async isBeingBuilt(target: IndexTarget): Promise<boolean> {
    const rows = await this.database.select(
      'search_index',
      ['manifest', 'owner', 'heartbeat'],
      this.identityOf(target),
    );
    return rows.some(row => row.manifest === null && isAlive(row));
  }

  /**
   * Announces a build, so that the journal keeps all that is written from now on. Undefined when the index exists or is
   * being built, unless `force` is set.
   */
  register(target: IndexTarget, force: boolean): Promise<Registration | undefined> {
    return this.exclusively(async database => {
      const identity = this.identityOf(target);
      const columns = ['id', 'fingerprint', 'manifest', 'owner', 'heartbeat'] as const;
      const namesakes = await database.select('search_index', columns, {
        name: target.name,
        schema_name: target.schema,
        location: this.location,
      });
      const same = namesakes.filter(row => row.fingerprint === target.fingerprint);
      if (!force && same.some(row => row.manifest !== null || isAlive(row))) return undefined;
      for (const { id } of same.filter(row => row.manifest === null && !isAlive(row))) {
        await database.delete('search_index', { id });
      }
      const id = randomId();
      const blank = { sources: JSON.stringify(target.sources), generation: 0, manifest: null, covered: '[]' };
      await database.insert('search_index', [{ id, ...identity, ...blank, ...signOfLife() }]);
      return { id, replacesOtherMapping: same.length === 0 && namesakes.length > 0 };
    });
  }

  async heartbeat(id: string): Promise<void> {
    await this.database.update('search_index', signOfLife(), { id });
  }

  /**
   * The compare-and-swap that makes a checkpoint current, if the one before it still is. It retires the index that a
   * build replaces, and deletes the journal rows that all live indexes now cover.
   */
  publish(target: IndexTarget, next: Published, covered: ReadonlySet<string>, previous?: Published): Promise<boolean> {
    return this.exclusively(async database => {
      const { id, generation, manifest } = next;
      const expected = previous ? { id, manifest: previous.manifest } : { id, generation: 0 };
      const values = { generation, manifest, covered: await writeCovered(database, covered), ...signOfLife() };
      if ((await database.update('search_index', values, expected)) === 0) return false;
      if (!previous) {
        const twins = await database.select('search_index', ['id', 'manifest'], this.identityOf(target));
        for (const twin of twins)
          if (twin.id !== id && twin.manifest !== null) await database.delete('search_index', { id: twin.id });
      }
      await this.clearAway(database);
      return true;
    });
  }

  /** Forgets a build, or a checkpoint if it is still the current one. */
  retire(index: Pick<IndexRow, 'id'> & Partial<Pick<IndexRow, 'generation'>>): Promise<void> {
    return this.exclusively(database =>
      database.delete('search_index', { id: index.id, generation: index.generation ?? 0 }),
    );
  }

  trim(): Promise<void> {
    return this.exclusively(database => this.clearAway(database));
  }

  private async clearAway(locked: Database): Promise<void> {
    await trimJournal(locked, this.expireAfter);
    await collectCovered(locked);
  }

  private identityOf({ name, schema, fingerprint }: IndexTarget) {
    return { name, schema_name: schema, fingerprint, location: this.location };
  }

  /** Runs `work` in a transaction that holds the state row. It writes first, so on SQLite it never upgrades a read. */
  async exclusively<Result>(work: (database: Database) => Promise<Result>): Promise<Result> {
    for (;;) {
      const done = await this.database.transaction(async database => {
        const locked = await database.update('search_state', { revision: randomId() }, { id: STATE_ID });
        return locked > 0 ? { result: await work(database) } : undefined;
      });
      if (done) return done.result;
      await this.createState();
    }
  }

  private async createState(): Promise<void> {
    try {
      await this.database.transaction(async database => {
        await database.insert('search_state', [{ id: STATE_ID, revision: randomId() }]);
        await database.delete('search_index', {}); // Whatever is registered belongs to a state that is gone.
      });
    } catch (error) {
      // Another process may have been quicker.
      if (hasCode(error, 'MISSING_TABLES') || !(await this.database.pulse())) throw error;
    }
  }
}
