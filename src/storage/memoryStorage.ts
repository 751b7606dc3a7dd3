import { randomUUID } from 'node:crypto';
import { TRANSIENT_DATABASE, type Storage } from './Storage.js';

/** Keeps the index in this process's memory, for as long as the returned object lives. */
export function memoryStorage(): Storage {
  const blobs = new Map<string, Uint8Array>();
  const byDatabase = new Map<string, Storage>();
  let head: string | undefined;
  return {
    location: `memory:${randomUUID()}`,
    blobs: {
      write: async (name, bytes) => void blobs.set(name, bytes),
      read: async name => blobs.get(name),
      list: async () => [...blobs.keys()],
      delete: async names => names.forEach(name => blobs.delete(name)),
    },
    readHead: async () => head,
    swapHead: async (expected, next) => {
      const current = head === expected;
      if (current) head = next;
      return current;
    },
    fork(database) {
      if (database === undefined) return this;
      const own = byDatabase.get(database) ?? memoryStorage();
      if (database !== TRANSIENT_DATABASE) byDatabase.set(database, own);
      return own;
    },
    close: () => undefined,
  };
}
