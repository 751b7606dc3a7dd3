/** Named, immutable blobs. A name is written once and holds only letters, digits, '-' and '.'. */
export interface BlobStore {
  /** Durable when it resolves. The caller does not change `bytes` afterwards. */
  write(name: string, bytes: Uint8Array): Promise<void>;
  /** Resolves to undefined when there is no such blob. */
  read(name: string): Promise<Uint8Array | undefined>;
  list(): Promise<string[]>;
  /** Passes over names that do not exist. */
  delete(names: readonly string[]): Promise<void>;
}

/** Where an index is kept. Its members are not part of the public API: make one with a storage function. */
export interface Storage {
  /** Two processes share their indexes when, and only when, their locations are equal. */
  readonly location: string;
  readonly blobs: BlobStore;
  /** The name of the current manifest, for an index used alone. Under the ORM, the database holds it. */
  readHead(): Promise<string | undefined>;
  /** Atomically makes `next` the head if the head is still `expected`. */
  swapHead(expected: string | undefined, next: string): Promise<boolean>;
}
