import { randomUUID } from 'node:crypto';
import type { Storage } from './Storage.js';

/** Keeps the index in this process's memory, for as long as the returned object lives. */
export function memoryStorage(): Storage {
  const blobs = new Map<string, Uint8Array>();
  let head: string | undefined;
  return {
    location: `memory:${randomUUID()}`,
    blobs: {
      write: (name, bytes) => Promise.resolve(void blobs.set(name, bytes)),
      read: name => Promise.resolve(blobs.get(name)),
      list: () => Promise.resolve([...blobs.keys()]),
      delete: names => Promise.resolve(names.forEach(name => blobs.delete(name))),
    },
    readHead: () => Promise.resolve(head),
    swapHead: (expected, next) => {
      const current = head === expected;
      if (current) head = next;
      return Promise.resolve(current);
    },
  };
}
