import { randomUUID } from 'node:crypto';
import { TRANSIENT_DATABASE, type Storage } from './Storage.js';

/** Keeps the index in this process's memory, for as long as the returned object lives. */
export function memoryStorage(): Storage {
  const blobs = new Map<string, Uint8Array>();
  const byOwner = new Map<unknown, Storage>();
  let head: string | undefined;
  return {
    kind: 'memory',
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
      // It belongs to its first user. Anyone else gets another.
      const own = byOwner.get(database) ?? (byOwner.size === 0 ? this : memoryStorage());
      if (database !== TRANSIENT_DATABASE) byOwner.set(database, own);
      else if (own === this) byOwner.set(this, this);
      return own;
    },
    close: () => undefined,
  };
}
