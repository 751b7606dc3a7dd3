import type { ByteWriter } from './ByteWriter.js';

/*
 * Values of one width, lowest bit first. Any of them can be read with one unaligned 32-bit load, which holds 25 bits
 * after a shift of up to 7. Wider values take a whole word, where the shift is 0.
 */
const MAX_SHIFTED_WIDTH = 25;

/** The width for values whose bitwise OR, or whose maximum, is `bits`. */
export function widthOf(bits: number): number {
  const width = 32 - Math.clz32(bits);
  return width > MAX_SHIFTED_WIDTH ? 32 : width;
}

/** A width in five bits, and back. */
export const widthToCode = (width: number): number => (width === 32 ? 31 : width);
export const codeToWidth = (code: number): number => (code === 31 ? 32 : code);

export function maskOf(width: number): number {
  return width === 32 ? -1 : (1 << width) - 1;
}

export function packedSize(count: number, width: number): number {
  return (count * width + 7) >>> 3;
}

export function pack(out: ByteWriter, values: Int32Array, from: number, to: number, width: number): void {
  if (width === 0) return;
  const size = packedSize(to - from, width);
  out.reserve(size + 4);
  const { view } = out;
  let at = out.length;
  let word = 0;
  let used = 0;
  for (let i = from; i < to; i++) {
    const value = values[i];
    word |= value << used;
    used += width;
    if (used >= 32) {
      view.setInt32(at, word, true);
      at += 4;
      used -= 32;
      word = used === 0 ? 0 : value >>> (width - used);
    }
  }
  view.setInt32(at, word, true);
  out.length += size;
}

/** Reads value number `index` of those packed at `at`. */
export function unpackAt(view: DataView, at: number, index: number, width: number, mask: number): number {
  const bit = index * width;
  return (view.getInt32((at + (bit >>> 3)) | 0, true) >> (bit & 7)) & mask;
}

/** Narrow values are added up by looking up half a load's worth at a time. */
const CHUNK_BITS = 12;
const MAX_CHUNKED_WIDTH = 6;
const chunkSums: Uint8Array[] = [];

function chunkSumsOf(width: number): Uint8Array {
  const sums = new Uint8Array(1 << CHUNK_BITS);
  for (let chunk = 1; chunk < sums.length; chunk++) sums[chunk] = (chunk & maskOf(width)) + sums[chunk >>> width];
  return sums;
}

/** The sum of the values from number `from` up to `to` of those packed at `at`. */
export function sumPacked(view: DataView, at: number, from: number, to: number, width: number): number {
  if (width === 0) return 0;
  let sum = 0;
  if (width > MAX_CHUNKED_WIDTH) {
    for (let i = from; i < to; i++) sum += unpackAt(view, at, i, width, maskOf(width));
    return sum;
  }
  const sums = (chunkSums[width] ??= chunkSumsOf(width));
  const step = CHUNK_BITS - (CHUNK_BITS % width);
  for (let bit = from * width, end = to * width; bit < end; bit += step * 2) {
    const word = (view.getInt32(at + (bit >>> 3), true) >> (bit & 7)) & ((1 << Math.min(step * 2, end - bit)) - 1);
    sum += sums[word & ((1 << step) - 1)] + sums[word >>> step];
  }
  return sum;
}
