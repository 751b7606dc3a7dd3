import { grow } from './grow.js';
import { decodeUtf8, encodeUtf8, MAX_BYTES_PER_UNIT } from './utf8.js';

/** Random, so that nobody can prepare words that collide. Hashes are never stored. */
export const HASH_SEED = (Math.random() * 2 ** 30) | 0;

/** Adds one byte to a hash. A tokenizer calls it while it scans, to read each character once. */
export function hashByte(hash: number, byte: number): number {
  return Math.imul(hash ^ byte, 0x01000193);
}

/**
 * Gives each distinct term a small integer, from 0 up. Tokens are these integers, so analysis and indexing make no
 * string or object per token, and a filter works out its answer once per term.
 */
export class Vocabulary {
  size = 0;
  /** The UTF-8 of all terms: term `id` runs from `offsets[id]` to `offsets[id + 1]`. */
  bytes: Uint8Array = new Uint8Array(1024);
  offsets: Int32Array = new Int32Array(128);
  /** Pairs of a hash and an id plus one, by linear probing. */
  private slots = new Int32Array(512);
  private shift = 32 - 8;
  private scratch: Uint8Array = new Uint8Array(256);
  private readonly memos = new Map<object, Int32Array>();

  get byteSize(): number {
    return this.bytes.byteLength + this.offsets.byteLength * (1 + this.memos.size) + this.slots.byteLength;
  }

  /** The id of the first `length` of `source`, whose `hashByte`s from `HASH_SEED` give `hash`. */
  internBytes(source: Uint8Array, length: number, hash: number): number {
    const { slots, bytes, offsets } = this;
    const mask = slots.length - 1;
    for (let slot = this.slotOf(hash); ; slot = (slot + 2) & mask) {
      const id = slots[slot + 1] - 1;
      if (id < 0) return this.insert(slot, source, length, hash);
      if (slots[slot] !== hash) continue;
      const start = offsets[id];
      if (offsets[id + 1] - start !== length) continue;
      let same = 0;
      while (same < length && bytes[start + same] === source[same]) same++;
      if (same === length) return id;
    }
  }

  intern(text: string, start = 0, end = text.length): number {
    const scratch = (this.scratch = grow(this.scratch, (end - start) * MAX_BYTES_PER_UNIT));
    const length = encodeUtf8(text, start, end, scratch);
    let hash = HASH_SEED;
    for (let i = 0; i < length; i++) hash = hashByte(hash, scratch[i]);
    return this.internBytes(scratch, length, hash);
  }

  text(id: number): string {
    return decodeUtf8(this.bytes, this.offsets[id], this.offsets[id + 1]);
  }

  /** One integer per current term, at first 0, that `owner` keeps for as long as this vocabulary lives. */
  memo(owner: object): Int32Array {
    let memo = this.memos.get(owner);
    if (memo === undefined || memo.length < this.size) {
      memo = grow(memo ?? new Int32Array(64), this.size);
      this.memos.set(owner, memo);
    }
    return memo;
  }

  private slotOf(hash: number): number {
    return (Math.imul(hash, 0x9e3779b1) >>> this.shift) << 1;
  }

  private insert(slot: number, source: Uint8Array, length: number, hash: number): number {
    const id = this.size++;
    const start = this.offsets[id];
    const bytes = (this.bytes = grow(this.bytes, start + length));
    for (let i = 0; i < length; i++) bytes[start + i] = source[i];
    this.offsets = grow(this.offsets, id + 2);
    this.offsets[id + 1] = start + length;
    this.slots[slot] = hash;
    this.slots[slot + 1] = id + 1;
    if (this.size * 4 > this.slots.length) this.rehash();
    return id;
  }

  private rehash(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(old.length * 2));
    this.shift--;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = this.slotOf(old[from]);
      while (slots[slot + 1] !== 0) slot = (slot + 2) & (slots.length - 1);
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
  }
}
