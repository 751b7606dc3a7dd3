import { grow } from '../../analysis/grow.js';
import { Vocabulary } from '../../analysis/Vocabulary.js';
import { DictionaryWriter } from '../codec/DictionaryWriter.js';
import type { Work } from '../merging/slices.js';
import { sortTerms } from './sortTerms.js';

/** About a millisecond of keys. */
const STEP = 8192;

/** The slot of each buffered document, by its key. */
export class KeySlots {
  /** Its own, since keys among the terms would slow every lookup of a word. */
  private readonly keys = new Vocabulary();
  /** By the key's id: the slot plus one, or 0 for a deleted document. */
  private slots: Int32Array = new Int32Array(16);

  get byteSize(): number {
    return this.keys.byteSize + this.slots.byteLength;
  }

  set(key: string, slot: number): void {
    const id = this.keys.intern(key);
    if (id === this.slots.length) this.slots = grow(this.slots, id + 1);
    this.slots[id] = slot + 1;
  }

  delete(key: string): void {
    this.set(key, -1);
  }

  /** The keys in byte order, and the slot of each. */
  *sorted(): Work<{ keys: DictionaryWriter; order: Int32Array }> {
    const { slots } = this;
    const { bytes, offsets, size } = this.keys;
    const live = new Int32Array(size);
    let count = 0;
    for (let id = 0; id < size; id++) if (slots[id] !== 0) live[count++] = id;
    const order = live.subarray(0, count);
    yield* sortTerms(order, this.keys);
    const keys = new DictionaryWriter();
    for (let doc = 0; doc < count; doc++) {
      const id = order[doc];
      keys.addTerm(bytes, offsets[id], offsets[id + 1]);
      order[doc] = slots[id] - 1;
      if (doc % STEP === STEP - 1) yield;
    }
    return { keys, order };
  }
}
