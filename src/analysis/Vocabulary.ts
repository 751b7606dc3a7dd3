import { grow } from './grow.js';
import { TermList } from './TermList.js';
import { encodeUtf8, MAX_BYTES_PER_UNIT } from './utf8.js';

/*
 * A slot is a key of three words, and an id plus one. A short term's key is its bytes and its length, so finding it
 * reads one line of the cache and runs no loop. A longer term's third word is a hash of the rest, and is negative.
 */
const SLOT_SIZE = 4;
const MAX_SHORT_LENGTH = 11;
/** By the last four bits of a term's length: the bits of each word of the key that belong to it. */
const KEY_MASKS = Int32Array.from({ length: 16 * SLOT_SIZE }, (_, i) => {
  const bytes = Math.floor(i / SLOT_SIZE) - (i % SLOT_SIZE) * 4;
  return bytes >= 4 ? -1 : bytes <= 0 ? 0 : (1 << (bytes * 8)) - 1;
});
const MAX_LOAD = 5 / 8;

/** Random, so that nobody can prepare words that collide. Hashes are never stored. */
const SEED = (Math.random() * 2 ** 30) | 0;

/** Room for terms that are to be looked up. Keys are read a word at a time, so it has some bytes to spare. */
export class TermBytes {
  readonly bytes: Uint8Array;
  readonly view: DataView;

  constructor(readonly capacity: number) {
    this.bytes = new Uint8Array(capacity + MAX_SHORT_LENGTH + 1);
    this.view = new DataView(this.bytes.buffer);
  }
}

/**
 * Gives each distinct term a small integer, from 0 up. Tokens are these integers, so analysis and indexing make no
 * string or object per token, and a filter works out its answer once per term.
 */
export class Vocabulary extends TermList {
  private slots = new Int32Array(128 * SLOT_SIZE);
  private shift = 32 - 7;
  private scratch = new TermBytes(256);
  private readonly memos = new Map<object, Int32Array>();

  override get byteSize(): number {
    return super.byteSize + this.offsets.byteLength * this.memos.size + this.slots.byteLength;
  }

  intern(text: string, start = 0, end = text.length): number {
    const room = (end - start) * MAX_BYTES_PER_UNIT;
    if (room > this.scratch.capacity) this.scratch = new TermBytes(Math.max(room, this.scratch.capacity * 2));
    return this.internBytes(this.scratch, 0, encodeUtf8(text, start, end, this.scratch.bytes));
  }

  internBytes(source: TermBytes, start: number, length: number): number {
    if (length > MAX_SHORT_LENGTH) return this.internLong(source, start, length);
    const { view } = source;
    const { slots } = this;
    const masks = length << 2;
    const first = view.getInt32(start, true) & KEY_MASKS[masks];
    const second = view.getInt32((start + 4) | 0, true) & KEY_MASKS[masks | 1];
    const third = (view.getInt32((start + 8) | 0, true) & KEY_MASKS[masks | 2]) | (length << 24);
    for (let slot = slotOf(first, second, third, this.shift); ; slot = (slot + SLOT_SIZE) & (slots.length - 1)) {
      const id = (slots[slot | 3] - 1) | 0;
      if (id < 0) return this.insert(slot, first, second, third, this.append(source.bytes, start, length));
      if (((slots[slot] ^ first) | (slots[slot | 1] ^ second) | (slots[slot | 2] ^ third)) === 0) return id;
    }
  }

  /**
   * For each pair of `edges`, a start and an end in `source`, guesses the id: it gives the right one or a negative
   * number. No branch waits for the table here, so the processor fetches many slots at once, which is most of the cost.
   */
  guessAll({ view }: TermBytes, edges: Int32Array, count: number, ids: Int32Array): void {
    const { slots, shift } = this;
    for (let i = 0; i < count; i = (i + 2) | 0) {
      const start = edges[i];
      const length = (edges[i | 1] - start) | 0;
      const masks = (length & 15) << 2;
      const first = view.getInt32(start, true) & KEY_MASKS[masks];
      const second = view.getInt32((start + 4) | 0, true) & KEY_MASKS[masks | 1];
      const third = (view.getInt32((start + 8) | 0, true) & KEY_MASKS[masks | 2]) | (length << 24);
      const slot = slotOf(first, second, third, shift);
      const differs = (slots[slot] ^ first) | (slots[slot | 1] ^ second) | (slots[slot | 2] ^ third);
      ids[i >> 1] = (slots[slot | 3] - 1) | ((differs | (0 - differs) | (MAX_SHORT_LENGTH - length)) >> 31);
    }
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

  private internLong({ bytes, view }: TermBytes, start: number, length: number): number {
    const { slots } = this;
    const first = view.getInt32(start, true);
    const second = view.getInt32(start + 4, true);
    let third = SEED;
    for (let i = 8; i < length; i++) third = Math.imul(third ^ bytes[start + i], 0x01000193);
    third |= 1 << 31;
    for (let slot = slotOf(first, second, third, this.shift); ; slot = (slot + SLOT_SIZE) & (slots.length - 1)) {
      const id = slots[slot + 3] - 1;
      if (id < 0) return this.insert(slot, first, second, third, this.append(bytes, start, length));
      if (slots[slot + 2] === third && this.spells(id, bytes, start, length)) return id;
    }
  }

  private spells(id: number, source: Uint8Array, start: number, length: number): boolean {
    const { bytes, offsets } = this;
    const at = offsets[id];
    if (offsets[id + 1] - at !== length) return false;
    for (let i = 0; i < length; i++) if (bytes[at + i] !== source[start + i]) return false;
    return true;
  }

  private insert(slot: number, first: number, second: number, third: number, id: number): number {
    const { slots } = this;
    slots[slot] = first;
    slots[slot + 1] = second;
    slots[slot + 2] = third;
    slots[slot + 3] = id + 1;
    if (this.size * SLOT_SIZE > slots.length * MAX_LOAD) this.rehash();
    return id;
  }

  private rehash(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(old.length * 2));
    const shift = --this.shift;
    for (let from = 0; from < old.length; from += SLOT_SIZE) {
      if (old[from + 3] === 0) continue;
      let slot = slotOf(old[from], old[from + 1], old[from + 2], shift);
      while (slots[slot + 3] !== 0) slot = (slot + SLOT_SIZE) & (slots.length - 1);
      for (let i = 0; i < SLOT_SIZE; i++) slots[slot + i] = old[from + i];
    }
  }
}

function slotOf(first: number, second: number, third: number, shift: number): number {
  let hash = Math.imul(first ^ SEED, 0x9e3779b1);
  hash = Math.imul(hash ^ (hash >>> 15) ^ second, 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 15) ^ third, 0xc2b2ae35);
  return (hash >>> shift) << 2;
}
