import { setImmediate } from 'node:timers/promises';
import type { BlobStore } from '../../storage/Storage.js';
import { batches, type Database } from './Database.js';

/** Hex doubles it in a statement, which then still fits every server's packet limit. */
const CHUNK_SIZE = 512 << 10;

/** The choice of keeping the index in the application's own database. */
export interface DatabaseStorage {
  readonly kind: 'database';
  /** @internal */
  readonly location: 'database';
}

/** Keeps the index in the application's own database. This is the default under the ORM. */
export function databaseStorage(): DatabaseStorage {
  return { kind: 'database', location: 'database' };
}

/** Blobs as rows. Each chunk is a statement of its own; a blob that is cut short is never published. */
export function databaseBlobs(database: Database): BlobStore {
  return {
    async write(name, bytes) {
      for (let chunk = 0; chunk * CHUNK_SIZE < bytes.length; chunk++) {
        if (chunk > 0) await setImmediate(); // SQLite's driver never lets the event loop turn by itself.
        const data = Buffer.from(bytes.subarray(chunk * CHUNK_SIZE, (chunk + 1) * CHUNK_SIZE));
        await database.insert('search_blob', [{ id: `${name}:${chunk}`, name, chunk, data }]);
      }
    },

    async read(name) {
      const chunks: Buffer[] = [];
      do {
        if (chunks.length > 0) await setImmediate();
        const [row] = await database.select('search_blob', ['data'], { id: `${name}:${chunks.length}` });
        if (row === undefined) break;
        chunks.push(Buffer.from(row.data));
      } while (chunks[chunks.length - 1].length === CHUNK_SIZE);
      return chunks.length > 0 ? Buffer.concat(chunks) : undefined;
    },

    async list() {
      return [...new Set((await database.select('search_blob', ['name'])).map(row => row.name))];
    },

    async delete(names) {
      for (const name of batches(names, 100)) await database.delete('search_blob', { name });
    },
  };
}
