import { randomUUID } from 'node:crypto';
import { TRANSIENT_DATABASE, type Storage } from './Storage.js';

/** Keeps the index in this process's memory, for as long as the returned object lives. */
export function memoryStorage(): Storage {
  const blobs = new Map<string, Uint8Array>();
  const byOwner = new Map<string | undefined, Storage>();
  let isTaken = false;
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
      // It belongs to its first user. Anyone else gets another, and a database in memory never comes back.
      const own = byOwner.get(database) ?? (isTaken ? memoryStorage() : this);
      isTaken = true;
      if (database !== TRANSIENT_DATABASE) byOwner.set(database, own);
      return own;
    },
    close: () => undefined,
  };
}
