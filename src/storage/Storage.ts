import type { OpenFile } from './files/OpenFile.js';
import type { PageCache } from './files/PageCache.js';

/** Named, immutable blobs. A name is written once and holds only letters, digits, '-' and '.'. */
export interface BlobStore {
  /** Durable when it resolves. The caller does not change `bytes` afterwards. */
  write(name: string, bytes: Uint8Array): Promise<void>;
  /** Resolves to undefined when there is no such blob. */
  read(name: string): Promise<Uint8Array | undefined>;
  list(): Promise<string[]>;
  /** Passes over names that do not exist. */
  delete(names: readonly string[]): Promise<void>;
  /** Present when blobs are files, so that large ones need not pass through memory. */
  readonly files?: FileStore;
}

export interface FileStore {
  readonly folder: string;
  readonly cache: PageCache;
  /** Undefined when there is no such blob. The file stays readable after the blob is deleted. */
  open(name: string): OpenFile | undefined;
  /** An empty file without a name, which is gone once it is closed or the process ends. */
  scratch(): OpenFile;
  /** Writes a blob with the content of a file. Durable when it resolves. */
  copy(from: OpenFile, name: string): Promise<void>;
  /** Whether the folder also has blobs that belong to another database. */
  hasForeignBlobs(): Promise<boolean>;
}

/** The address of a database that ends with its connection. */
export const TRANSIENT_DATABASE = ':memory:';

/** Where an index is kept. Make one with `fileStorage` or `memoryStorage`. */
export interface Storage {
  readonly kind: 'file' | 'memory';
  /** @internal Two processes share their indexes when, and only when, their locations are equal. */
  readonly location: string;
  /** @internal */
  readonly blobs: BlobStore;
  /** @internal The name of the current manifest, for an index used alone. Under the ORM, the database holds it. */
  readHead(): Promise<string | undefined>;
  /** @internal Atomically makes `next` the head if that is still `expected`. If it rejects, either may be the head. */
  swapHead(expected: string | undefined, next: string): Promise<boolean>;
  /** @internal The same storage, for one user to close. Given a database's address, it sees only that one's blobs. */
  fork(database?: string): Storage;
  /** @internal Lets go of the files that were opened through this fork. */
  close(): void;
}
