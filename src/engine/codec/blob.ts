import { crc32 } from 'node:zlib';
import { errors } from '../../errors.js';
import { engineErrors } from '../errors.js';
import type { ByteSource, Section } from './ByteSource.js';
import type { ByteWriter } from './ByteWriter.js';

/*
 * A blob is its content, the CRC-32 of each page of the content, and the CRC-32 of those. The content starts with a
 * header that no later format may change: a magic number, the format's version, and the CRC-32 of the two.
 */
const MAGIC = 0x48435253;
const FORMAT_VERSION = 1;
export const HEADER_SIZE = 12;
export const PAGE_SIZE = 4 << 10;
/** Where blobs are files, a larger one is never wholly in memory. */
export const MAX_RESIDENT_BYTES = 1 << 20;

export function writeHeader(out: ByteWriter): void {
  out.uint32(MAGIC);
  out.uint32(FORMAT_VERSION);
  out.uint32(crc32(out.written()));
}

/** `bytes` is the blob, or at least its header. */
export function checkHeader(name: string, bytes: Uint8Array): void {
  if (bytes.length < HEADER_SIZE) throw errors.corrupt(name, 'is cut short');
  if (wordAt(bytes, 0) !== MAGIC) throw errors.corrupt(name, 'is not a part of an index');
  if (wordAt(bytes, 8) !== crc32(bytes.subarray(0, 8))) throw errors.corrupt(name, 'has a damaged header');
  if (wordAt(bytes, 4) !== FORMAT_VERSION) throw engineErrors.newerFormat(name, wordAt(bytes, 4));
}

/** How many of a blob's bytes come before its checksums. */
export function contentSize(blobSize: number): number {
  return blobSize - 4 - 4 * Math.ceil((blobSize - 4) / (PAGE_SIZE + 4));
}

export function bodyOf(source: ByteSource): Section {
  return { offset: HEADER_SIZE, length: contentSize(source.size) - HEADER_SIZE };
}

/** `checksums` is all that follows the content. */
export function checkChecksums(name: string, checksums: Uint8Array): void {
  if (checksums.length < 8 || sealOf(checksums) !== crc32(checksums.subarray(0, -4))) {
    throw errors.corrupt(name, 'is cut short, or fails its checksum');
  }
}

/** A blob's last word, which stands for all of it. */
export function sealOf(bytes: Uint8Array): number {
  return wordAt(bytes, bytes.length - 4);
}

/** Checks whole pages that were read from the offset `start`. */
export function checkPages(name: string, pages: Uint8Array, start: number, checksums: Uint8Array): void {
  for (let at = 0; at < pages.length; at += PAGE_SIZE) {
    if (crc32(pages.subarray(at, at + PAGE_SIZE)) !== wordAt(checksums, ((start + at) / PAGE_SIZE) * 4)) {
      throw errors.corrupt(name, `fails its checksum in the page at byte ${start + at}`);
    }
  }
}

function wordAt(bytes: Uint8Array, at: number): number {
  return (bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24)) >>> 0;
}
