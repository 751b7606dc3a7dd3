import { grow } from './grow.js';
import { decodeUtf8 } from './utf8.js';

/** Strings as UTF-8, one after another in one array. Each has a small integer, from 0 up. */
export class TermList {
  size = 0;
  /** Term `id` runs from `offsets[id]` to `offsets[id + 1]`. */
  bytes: Uint8Array = new Uint8Array(1024);
  offsets: Int32Array = new Int32Array(128);

  get byteSize(): number {
    return this.bytes.byteLength + this.offsets.byteLength;
  }

  text(id: number): string {
    return decodeUtf8(this.bytes, this.offsets[id], this.offsets[id + 1]);
  }

  /** Negative when `a` comes first in byte order. The two are known to share their first `depth` bytes. */
  compare(a: number, b: number, depth = 0): number {
    const { bytes, offsets } = this;
    const aEnd = offsets[a + 1];
    const bEnd = offsets[b + 1];
    let aAt = offsets[a] + depth;
    let bAt = offsets[b] + depth;
    for (; aAt < aEnd && bAt < bEnd; aAt++, bAt++) if (bytes[aAt] !== bytes[bAt]) return bytes[aAt] - bytes[bAt];
    return aEnd - aAt - (bEnd - bAt);
  }

  /** Returns the new term's id. */
  append(source: Uint8Array, start: number, length: number): number {
    const id = this.size++;
    const at = this.offsets[id];
    if (at + length > this.bytes.length) this.bytes = grow(this.bytes, at + length);
    if (id + 2 > this.offsets.length) this.offsets = grow(this.offsets, id + 2);
    const { bytes } = this;
    for (let i = 0; i < length; i++) bytes[at + i] = source[start + i];
    this.offsets[id + 1] = at + length;
    return id;
  }
}
