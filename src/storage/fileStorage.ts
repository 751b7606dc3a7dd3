import fs from 'node:fs';
import { hostname } from 'node:os';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { checkOptionNames, errors } from '../errors.js';
import { randomId } from './blobNames.js';
import { FileHead } from './files/FileHead.js';
import { Folder, isTemporary } from './files/Folder.js';
import { FolderFiles } from './files/FolderFiles.js';
import { digest, hasOutlivedOwner, isTransient, prefixFor, prefixOf } from './files/owners.js';
import { PageCache } from './files/PageCache.js';
import type { BlobStore, Storage } from './Storage.js';

/** Options of `fileStorage`. */
export interface FileStorageOptions {
  /** The most bytes of its files that a `SearchIndex`, or an ORM instance, keeps cached. Default: 64 MB. */
  cacheSize?: number;
}

/** Holds a random id, since equal paths on two machines, or in two containers, are not one folder. */
const IDENTITY = 'searchable.folder';

/**
 * Keeps the index in a folder, which is made if need be. Several processes on one machine may use it at once.
 *
 * ```ts
 * await SearchIndex.open({ fields, storage: fileStorage('./index') });
 * ```
 */
export function fileStorage(folder: string | URL, options: FileStorageOptions = {}): Storage {
  const path = (folder as URL | undefined)?.protocol === 'file:' ? fileURLToPath(folder) : folder;
  if (typeof path !== 'string' || path === '' || path.includes('\0')) {
    throw errors.invalidOption('folder', "a folder's path", folder);
  }
  checkOptionNames(options, ['cacheSize']);
  const { cacheSize = 64 << 20 } = options;
  if (typeof cacheSize !== 'number' || !(cacheSize >= 0)) {
    throw errors.invalidOption('cacheSize', 'a number of bytes', cacheSize);
  }
  return new FileStorage(new Folder(resolve(path)), '', cacheSize);
}

class FileStorage implements Storage {
  readonly kind = 'file';
  readonly blobs: BlobStore;
  private readonly files: FolderFiles;
  private readonly head: FileHead;
  private identity: string | undefined;

  constructor(
    private readonly folder: Folder,
    private readonly prefix: string,
    cacheSize: number,
  ) {
    this.files = new FolderFiles(folder, prefix, new PageCache(cacheSize));
    this.head = new FileHead(folder);
    this.blobs = {
      write: (name, bytes) => folder.write(prefix + name, bytes),
      read: name => folder.read(prefix + name),
      list: async () => this.own(await folder.list()).map(file => file.slice(prefix.length)),
      delete: async names => folder.delete([...names.map(name => prefix + name), ...(await this.litter())]),
      files: this.files,
    };
  }

  /** The host and the path count too, since a copy of a folder has its id. */
  get location(): string {
    return `file:${digest(JSON.stringify([hostname(), this.prefix, (this.identity ??= this.identify())]))}`;
  }

  readHead(): Promise<string | undefined> {
    return this.head.read();
  }

  swapHead(expected: string | undefined, next: string): Promise<boolean> {
    return this.head.swap(expected, next);
  }

  fork(database?: string): Storage {
    return new FileStorage(this.folder, prefixFor(database), this.files.cache.capacity);
  }

  close(): void {
    this.files.close();
    if (!isTransient(this.prefix)) return;
    try {
      for (const file of this.own(fs.readdirSync(this.folder.path))) fs.rmSync(this.folder.pathOf(file));
    } catch {
      // The next user of the folder clears them away, once this process has ended.
    }
  }

  private own(files: readonly string[]): string[] {
    return files.filter(file => prefixOf(file) === this.prefix);
  }

  /** What killed processes have left, besides blobs that a later commit makes obsolete. */
  private async litter(): Promise<string[]> {
    const files = await this.folder.list();
    return [...files.filter(file => isTemporary(file) || hasOutlivedOwner(file)), ...(await this.head.strays(files))];
  }

  private identify(): string {
    try {
      return `${this.folder.writeOnce(IDENTITY, randomId())} ${fs.realpathSync(this.folder.path)}`;
    } catch {
      // An app must start even so. Nothing shows that this folder is shared, and the first write reports the cause.
      return randomId();
    }
  }
}
