import fs from 'node:fs';
import { errors } from '../../errors.js';
import { codeOf, storageErrors } from '../errors.js';
import type { FileStore } from '../Storage.js';
import type { Folder } from './Folder.js';
import { Descriptor, OpenFile } from './OpenFile.js';
import { prefixOf } from './owners.js';
import type { PageCache } from './PageCache.js';

const COPY_BYTES = 1 << 20;

/** The files that one user of a folder has open. */
export class FolderFiles implements FileStore {
  private readonly descriptors = new Set<Descriptor>();

  constructor(
    private readonly location: Folder,
    private readonly prefix: string,
    readonly cache: PageCache,
  ) {}

  get folder(): string {
    return this.location.path;
  }

  open(name: string): OpenFile | undefined {
    const path = this.location.pathOf(this.prefix + name);
    try {
      const descriptor = new Descriptor(fs.openSync(path, 'r'), this.descriptors);
      return new OpenFile(descriptor, path, fs.fstatSync(descriptor.number).size);
    } catch (error) {
      if (codeOf(error) === 'ENOENT') return undefined;
      throw storageErrors.failed('open', path, error);
    }
  }

  scratch(): OpenFile {
    const path = this.location.temporaryPath();
    const file = new OpenFile(new Descriptor(fs.openSync(path, 'wx+'), this.descriptors), path, 0);
    fs.rmSync(path, { force: true });
    return file;
  }

  copy(from: OpenFile, name: string): Promise<void> {
    return this.location.write(this.prefix + name, chunksOf(from, name));
  }

  async hasForeignBlobs(): Promise<boolean> {
    return (await this.location.list()).some(file => (prefixOf(file) ?? this.prefix) !== this.prefix);
  }

  close(): void {
    for (const descriptor of this.descriptors) descriptor.close();
    this.cache.clear();
  }
}

/** Each chunk overwrites the one before. */
function* chunksOf(file: OpenFile, name: string): Generator<Uint8Array> {
  const chunk = new Uint8Array(COPY_BYTES);
  for (let position = 0; position < file.size; position += COPY_BYTES) {
    const length = Math.min(COPY_BYTES, file.size - position);
    if (!file.read(chunk, length, position)) throw errors.corrupt(name, 'is cut short');
    yield chunk.subarray(0, length);
  }
}
