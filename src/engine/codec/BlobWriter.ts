import { crc32 } from 'node:zlib';
import { errors } from '../../errors.js';
import type { OpenFile } from '../../storage/files/OpenFile.js';
import type { FileStore } from '../../storage/Storage.js';
import { engineErrors } from '../errors.js';
import type { Work } from '../merging/slices.js';
import { MAX_RESIDENT_BYTES, PAGE_SIZE, writeHeader } from './blob.js';
import { MemorySource, type ByteSource } from './ByteSource.js';
import { ByteWriter } from './ByteWriter.js';
import { FileSource } from './FileSource.js';

/** Offsets have 31 bits. */
const MAX_CONTENT_BYTES = 2 ** 31 - (4 << 20);
const UNSAVED = '(not yet committed)';

/** Makes a blob. A large one goes to a scratch file as it grows, where there are files and the disk takes it. */
export class BlobWriter {
  readonly out = new ByteWriter();
  private readonly checksums = new ByteWriter();
  /** What has left `out` is in the file, and then in the chunks. */
  private file: OpenFile | undefined = undefined;
  private readonly chunks: Uint8Array[] = [];

  constructor(private readonly files?: FileStore) {
    writeHeader(this.out);
  }

  /** Moves whole pages out of `out`, when there are many. Call it wherever nothing written will be changed again. */
  drain(): void {
    const { out } = this;
    if (out.length < MAX_RESIDENT_BYTES) return;
    if (out.offset > MAX_CONTENT_BYTES) throw engineErrors.segmentTooLarge();
    const pages = out.bytes.subarray(0, out.length - (out.length % PAGE_SIZE));
    this.addChecksums(pages);
    if (!this.spill(pages)) this.chunks.push(pages.slice());
    out.discard(pages.length);
  }

  *finish(): Work<ByteSource> {
    const { out, checksums, file } = this;
    this.addChecksums(out.written());
    checksums.uint32(crc32(checksums.written()));
    out.append(checksums.written());
    if (file && this.spill(out.written())) {
      this.file = undefined;
      return new FileSource(UNSAVED, file, this.files!.cache);
    }

    const bytes = new Uint8Array(out.offset);
    let at = file?.size ?? 0;
    if (file && !file.read(bytes, at, 0)) throw errors.corrupt(UNSAVED, 'is cut short');
    this.abandon();
    for (let chunk; (chunk = this.chunks.shift()); at += chunk.length) {
      bytes.set(chunk, at);
      yield;
    }
    bytes.set(out.written(), at);
    return new MemorySource(bytes);
  }

  /** Frees the scratch file of a blob that will not be finished. */
  abandon(): void {
    this.file?.close();
  }

  private addChecksums(pages: Uint8Array): void {
    for (let at = 0; at < pages.length; at += PAGE_SIZE) {
      this.checksums.uint32(crc32(pages.subarray(at, at + PAGE_SIZE)));
    }
  }

  private spill(bytes: Uint8Array): boolean {
    if (this.files === undefined || this.chunks.length > 0) return false;
    try {
      (this.file ??= this.files.scratch()).append(bytes);
      return true;
    } catch {
      // A full or read-only disk must not fail searches. The commit meets the same failure and reports it.
      return false;
    }
  }
}
