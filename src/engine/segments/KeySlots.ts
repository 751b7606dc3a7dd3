import { grow } from '../../analysis/grow.js';
import { TermList } from '../../analysis/TermList.js';
import { encodeUtf8, MAX_BYTES_PER_UNIT } from '../../analysis/utf8.js';
import { DictionaryWriter } from '../codec/DictionaryWriter.js';
import type { Work } from '../merging/slices.js';
import { sortTerms } from './sortTerms.js';

/** About a millisecond of keys. */
const STEP = 8192;
const DELETED = -1;

let encoded: Uint8Array = new Uint8Array(256);

/** The slot of each buffered document, by its key. It only lists the changes: sorting finds the last one of each key. */
export class KeySlots {
  private readonly keys = new TermList();
  /** By the key's id. */
  private slots: Int32Array = new Int32Array(16);
  /** Whether the keys came in byte order, as those of a scanned table often do. */
  private isSorted = true;

  get byteSize(): number {
    return this.keys.byteSize + this.slots.byteLength;
  }

  set(key: string, slot: number): void {
    encoded = grow(encoded, key.length * MAX_BYTES_PER_UNIT);
    const id = this.keys.append(encoded, 0, encodeUtf8(key, 0, key.length, encoded));
    if (id === this.slots.length) this.slots = grow(this.slots, id + 1);
    this.slots[id] = slot;
    this.isSorted &&= id === 0 || this.keys.compare(id - 1, id) < 0;
  }

  delete(key: string): void {
    this.set(key, DELETED);
  }

  /** The keys in byte order, and the slot of each. */
  *sorted(): Work<{ keys: DictionaryWriter; order: Int32Array }> {
    const ids = new Int32Array(this.keys.size);
    for (let id = 0; id < ids.length; id++) ids[id] = id;
    if (!this.isSorted) yield* sortTerms(ids, this.keys);
    const keys = new DictionaryWriter();
    for (let from = 0; from < ids.length; from += STEP) {
      this.write(ids, from, Math.min(from + STEP, ids.length), keys);
      yield;
    }
    return { keys, order: ids.subarray(0, keys.count) };
  }

  /** Overwrites the first `ids`, which it has passed, with the slots of the keys that it writes. */
  private write(ids: Int32Array, from: number, to: number, into: DictionaryWriter): void {
    const { keys, slots, isSorted } = this;
    for (let i = from; i < to; i++) {
      const id = ids[i];
      const isLast = isSorted || i + 1 === ids.length || keys.compare(id, ids[i + 1]) !== 0;
      if (!isLast || slots[id] === DELETED) continue;
      ids[into.count] = slots[id];
      into.addTerm(keys.bytes, keys.offsets[id], keys.offsets[id + 1]);
    }
  }
}
