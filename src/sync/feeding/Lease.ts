import type { Database } from '../database/Database.js';
import type { IndexTarget } from '../indexing/IndexTarget.js';
import { isAlive, signOfLife, startHeartbeat } from '../registry/liveness.js';
import type { Published, Registry } from '../registry/Registry.js';

const FEEDING = 'feeding';

/** The manifest of a remote index: its name on the server, its generation, and whether a process is feeding it. */
export function manifestOf(index: string, generation: number, feeding = false): string {
  return [index, generation, ...(feeding ? [FEEDING] : [])].join(' ');
}

export const indexOf = ({ manifest }: Published): string => manifest.split(' ')[0];

/**
 * The right to feed one index, for one pass over the journal. Taking it raises the generation, which versions the
 * pass's writes, so a holder that was given up for dead can neither overwrite a later one's writes nor publish.
 */
export class Lease {
  private readonly stopHeartbeat: () => void;

  private constructor(
    private readonly database: Database,
    private readonly held: Published,
  ) {
    this.stopHeartbeat = startHeartbeat(() => this.update(signOfLife()));
  }

  /** Undefined while a live process holds it, or when `published` is no longer current. */
  static async take(database: Database, published: Published): Promise<Lease | undefined> {
    const { id, manifest } = published;
    if (manifest.endsWith(FEEDING)) {
      const [holder] = await database.select('search_index', ['owner', 'heartbeat'], { id, manifest });
      if (!holder || isAlive(holder)) return undefined;
    }
    const generation = published.generation + 1;
    const held = { generation, manifest: manifestOf(indexOf(published), generation, true) };
    const taken = await database.update('search_index', { ...held, ...signOfLife() }, { id, manifest });
    return taken > 0 ? new Lease(database, { id, ...held }) : undefined;
  }

  get generation(): number {
    return this.held.generation;
  }

  /** Gives the lease back, with the journal rows that are searchable now. Returns false when it had been lost. */
  publish(registry: Registry, target: IndexTarget, covered: ReadonlySet<string>): Promise<boolean> {
    this.stopHeartbeat();
    return registry.publish(target, { ...this.held, manifest: this.released }, covered, this.held);
  }

  /** Gives the lease back with nothing done. That is a sign of life too, so the journal waits on. */
  async release(): Promise<void> {
    this.stopHeartbeat();
    await this.update({ manifest: this.released, ...signOfLife() });
  }

  private get released(): string {
    return manifestOf(indexOf(this.held), this.held.generation);
  }

  private update(values: object): Promise<number> {
    const { id, manifest } = this.held;
    return this.database.update('search_index', values, { id, manifest });
  }
}
