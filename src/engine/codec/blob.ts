import { crc32 } from 'node:zlib';
import { errors } from '../../errors.js';
import { engineErrors } from '../errors.js';
import { MemorySource, type ByteSource, type Section } from './ByteSource.js';
import { ByteWriter } from './ByteWriter.js';

/* Every blob is a magic number, the format version, a body, and the CRC-32 of all that. */
const MAGIC = 0x48435253;
const FORMAT_VERSION = 1;
const HEADER_SIZE = 8;
const TRAILER_SIZE = 4;

export function startBlob(): ByteWriter {
  const out = new ByteWriter();
  out.uint32(MAGIC);
  out.uint32(FORMAT_VERSION);
  return out;
}

export function finishBlob(out: ByteWriter): MemorySource {
  out.uint32(crc32(out.written()));
  return new MemorySource(out.bytes.slice(0, out.length));
}

/** Checks a blob that came from storage. */
export function openBlob(name: string, bytes: Uint8Array | undefined): ByteSource {
  if (bytes === undefined) throw errors.corrupt(name, 'is missing');
  if (bytes.length < HEADER_SIZE + TRAILER_SIZE) throw errors.corrupt(name, 'is cut short');
  const source = new MemorySource(bytes);
  const end = bytes.length - TRAILER_SIZE;
  if (source.view.getUint32(0, true) !== MAGIC) throw errors.corrupt(name, 'is not a part of an index');
  if (source.view.getUint32(end, true) !== crc32(bytes.subarray(0, end))) {
    throw errors.corrupt(name, 'fails its checksum');
  }
  const version = source.view.getUint32(4, true);
  if (version > FORMAT_VERSION) throw engineErrors.newerFormat(name, version);
  return source;
}

export function bodyOf(source: ByteSource): Section {
  return { offset: HEADER_SIZE, length: source.size - HEADER_SIZE - TRAILER_SIZE };
}
