import { errors } from '../../errors.js';
import type { BlobStore } from '../../storage/Storage.js';
import { runInSlices, type Work } from '../merging/slices.js';
import { checkChecksums, checkHeader, checkPages, contentSize, MAX_RESIDENT_BYTES, PAGE_SIZE } from './blob.js';
import { MemorySource, type ByteSource } from './ByteSource.js';
import { FileSource } from './FileSource.js';

const STEP = 128 * PAGE_SIZE;

/** Opens a large file for reading by position. Any other blob is read and checked at once. */
export async function openBlob(blobs: BlobStore, name: string): Promise<ByteSource> {
  const file = blobs.files?.open(name);
  try {
    if (file && file.size > MAX_RESIDENT_BYTES) return new FileSource(name, file, blobs.files!.cache);
  } catch (error) {
    file?.close();
    throw error;
  }
  file?.close();
  return readBlob(blobs, name);
}

export async function readBlob(blobs: BlobStore, name: string): Promise<MemorySource> {
  const bytes = await blobs.read(name);
  if (bytes === undefined) throw errors.corrupt(name, 'is missing');
  await runInSlices(checkBlob(name, bytes));
  return new MemorySource(bytes);
}

function* checkBlob(name: string, bytes: Uint8Array): Work<void> {
  checkHeader(name, bytes);
  const content = bytes.subarray(0, contentSize(bytes.length));
  const checksums = bytes.subarray(content.length);
  checkChecksums(name, checksums);
  for (let start = 0; start < content.length; start += STEP) {
    checkPages(name, content.subarray(start, start + STEP), start, checksums);
    yield;
  }
}
