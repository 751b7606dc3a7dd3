import { errors } from '../../errors.js';
import type { OpenFile, ReadableFile } from '../../storage/files/OpenFile.js';
import type { PageCache, PageRun } from '../../storage/files/PageCache.js';
import { checkChecksums, checkHeader, checkPages, contentSize, HEADER_SIZE, PAGE_SIZE, sealOf } from './blob.js';
import type { ByteSource, ByteWindow } from './ByteSource.js';

/** A blob in a file. Each page is checked when it is read, so `read` is where damage comes to light. */
export class FileSource<File extends ReadableFile = OpenFile> implements ByteSource {
  readonly size: number;
  readonly seal: number;
  private readonly contentSize: number;
  private readonly checksums: Uint8Array;
  private readonly runs = new Map<number, PageRun>();

  /** `name` and `file` change when the blob is copied to the place where it stays. */
  constructor(
    public name: string,
    public file: File,
    private readonly cache: PageCache,
  ) {
    this.size = file.size;
    this.contentSize = contentSize(file.size);
    checkHeader(name, this.readRaw(0, HEADER_SIZE));
    this.checksums = this.readRaw(this.contentSize, this.size);
    checkChecksums(name, this.checksums);
    this.seal = sealOf(this.checksums);
  }

  read(offset: number, length: number): ByteWindow {
    const start = offset - (offset % PAGE_SIZE);
    const cached = this.runs.get(start);
    if (cached !== undefined && cached.end >= offset + length) {
      cached.used = true;
      return cached;
    }
    const end = Math.min(this.contentSize, Math.ceil((offset + length) / PAGE_SIZE) * PAGE_SIZE);
    const bytes = this.readRaw(start, end, 4);
    checkPages(this.name, bytes.subarray(0, end - start), start, this.checksums);
    const run = { bytes, view: new DataView(bytes.buffer), start, end, siblings: this.runs, used: false };
    this.cache.add(run);
    return run;
  }

  /** Gives its part of the cache back. */
  evict(): void {
    for (const run of this.runs.values()) this.cache.remove(run);
  }

  private readRaw(start: number, end: number, padding = 0): Uint8Array {
    const bytes = new Uint8Array(end - start + padding);
    if (!this.file.read(bytes, end - start, start)) throw errors.corrupt(this.name, 'is cut short');
    return bytes;
  }
}

export function isFileSource(source: ByteSource): source is FileSource {
  return source instanceof FileSource;
}
