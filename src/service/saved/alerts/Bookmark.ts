import { randomId } from '../../../storage/blobNames.js';
import type { Database } from '../../../sync/database/Database.js';
import type { SavedRow } from '../../../sync/database/tables.js';
import type { IndexTarget } from '../../../sync/indexing/IndexTarget.js';
import type { SyncContext } from '../../../sync/keeping/SyncContext.js';
import { readCovered, writeCovered } from '../../../sync/registry/coverage.js';
import { signOfLife } from '../../../sync/registry/liveness.js';
import { digest } from '../digest.js';

const LOCATION = 'alerts';

/**
 * How far the saved searches on one entity have followed the journal. It is registered as an index is, so the journal
 * keeps the rows that it does not cover, and it expires as an index does. All processes and mappings share it.
 */
export class Bookmark {
  private constructor(
    private readonly target: IndexTarget,
    private readonly id: string,
    private readonly token: string,
    /** 0 until it is first moved: changes from before it was registered may have left the journal. */
    readonly generation: number,
    readonly covered: ReadonlySet<string>,
  ) {}

  static idOf({ entity, schema_name: schema }: Pick<SavedRow, 'entity' | 'schema_name'>): string {
    return digest(LOCATION, entity, schema);
  }

  static async all(database: Database): Promise<string[]> {
    return (await database.select('search_index', ['id'], { location: LOCATION })).map(row => row.id);
  }

  static async remove({ database, registry }: SyncContext, id: string): Promise<void> {
    await database.delete('search_index', { id });
    await registry.trim();
  }

  /** Registers it if need be. */
  static async open({ database, registry }: SyncContext, target: IndexTarget): Promise<Bookmark> {
    const id = Bookmark.idOf({ entity: target.name, schema_name: target.schema });
    for (;;) {
      const [row] = await database.select('search_index', ['manifest', 'generation', 'covered'], { id });
      if (row) {
        const covered = await readCovered(database, row.covered);
        return new Bookmark(target, id, row.manifest!, Number(row.generation), covered);
      }
      const identity = {
        id,
        name: `${LOCATION}:${id}`,
        schema_name: target.schema,
        fingerprint: '',
        location: LOCATION,
      };
      const blank = { sources: JSON.stringify(target.sources), generation: 0, manifest: randomId(), covered: '[]' };
      await registry.exclusively(async locked => {
        if ((await locked.select('search_index', ['id'], { id })).length > 0) return;
        await locked.insert('search_index', [{ ...identity, ...blank, ...signOfLife() }]);
      });
    }
  }

  /** The compare-and-swap that lets these journal rows go. False when another process has moved it since. */
  async move(transaction: Database, covered: ReadonlySet<string>): Promise<boolean> {
    const values = {
      manifest: randomId(),
      generation: 1,
      sources: JSON.stringify(this.target.sources),
      covered: await writeCovered(transaction, covered),
      ...signOfLife(),
    };
    return (await transaction.update('search_index', values, { id: this.id, manifest: this.token })) > 0;
  }
}
