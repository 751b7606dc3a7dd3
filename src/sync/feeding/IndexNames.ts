import { createHash } from 'node:crypto';
import type { Cluster } from '../../backends/remote/Cluster.js';
import { MANAGING, SEARCHING } from '../../backends/remote/retrying.js';
import { randomId } from '../../storage/blobNames.js';
import { TRANSIENT_DATABASE } from '../../storage/Storage.js';
import type { IndexTarget } from '../indexing/IndexTarget.js';
import type { Registry } from '../registry/Registry.js';

const slug = (name: string) =>
  name
    .toLowerCase()
    .replace(/[^a-z\d]+/g, '_')
    .replace(/^_/, '')
    .slice(0, 48) || 'entity';

/** Names one database's indexes in a cluster, and so tells them from those of others. */
export class IndexNames {
  /** For the registry. A copy of the database gets another, and so indexes of its own. */
  readonly location: string;
  /** Whether the database ends with this process. */
  readonly isTransient: boolean;
  private readonly owner: string;

  constructor(
    private readonly cluster: Cluster,
    databaseAddress: string,
  ) {
    this.isTransient = databaseAddress === TRANSIENT_DATABASE;
    const facts = [cluster.prefix, this.isTransient ? randomId() : databaseAddress];
    this.owner = createHash('sha256').update(JSON.stringify(facts)).digest('hex').slice(0, 10);
    this.location = `${cluster.address} ${this.owner}`;
  }

  aliasOf({ name, schema }: IndexTarget): string {
    return this.cluster.prefix + (schema === '' ? slug(name) : `${slug(name)}-${slug(schema)}`);
  }

  /** `id` is the index's in the registry. */
  nameOf(target: IndexTarget, id: string): string {
    return `${this.aliasOf(target)}-${this.owner}-${id}`;
  }

  /** Deletes this database's indexes that `registry` does not list; without one, all. */
  async collect(registry: Registry | undefined, signal?: AbortSignal): Promise<void> {
    const { cluster } = this;
    // Listed first: an index registers before it is made, so one that is not in a later list is an orphan.
    // It is also a build's first request, so a search that waits for the build soon learns of a silent server.
    const names = await cluster.ask(SEARCHING, signal, (server, call) => server.list(cluster.prefix, call));
    const live = new Set((await registry?.all())?.map(index => index.id));
    for (const name of names) {
      const [owner, id] = name.split('-').slice(-2);
      if (owner === this.owner && !live.has(id))
        await cluster.ask(MANAGING, signal, (server, call) => server.drop(name, call));
    }
  }
}
