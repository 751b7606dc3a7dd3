import { grow } from '../../analysis/grow.js';
import type { TokenBuffer } from '../../analysis/TokenBuffer.js';

/*
 * A token is one word: its term, above two bits that hold the step from the position before. The step `LONG_STEP`
 * means that the next word holds the real one.
 */
export const STEP_BITS = 2;
export const LONG_STEP = 3;

/** For each slot: its chunk, where its tokens start and end there, and its length. */
export const SLOT_SIZE = 4;
const MAX_CHUNK_WORDS = 1 << 18;

/** One field's tokens, in the order of arrival. It grows by chunks, so that nothing is copied or left as garbage. */
export class TokenLog {
  readonly chunks: Int32Array[] = [new Int32Array(16)];
  slots: Int32Array = new Int32Array(SLOT_SIZE * 4);
  wordCount = 0;

  private chunk = this.chunks[0];
  private start = 0;
  private end = 0;
  private position = 0;
  private length = 0;

  /** Drops the tokens of a slot that was never ended. */
  startSlot(): void {
    this.end = this.start;
    this.position = this.length = 0;
  }

  /** Adds the tokens of one text, whose positions count from `base`. */
  addTokens({ terms, positions, count }: TokenBuffer, base: number): void {
    const chunk = this.reserve(count * 2);
    let { end, length } = this;
    let previous = this.position - base;
    if (positions[0] === previous) length++;
    for (let i = 0; i < count; i++) {
      const step = positions[i] - previous;
      previous = positions[i];
      chunk[end++] = (terms[i] << STEP_BITS) | (step < LONG_STEP ? step : LONG_STEP);
      if (step >= LONG_STEP) chunk[end++] = step;
      // Alternatives at one position do not make a text longer.
      if (step !== 0) length++;
    }
    this.end = end;
    this.length = length;
    this.position = base + previous;
  }

  /** Adds a term that has no position. */
  addTerm(term: number): void {
    this.reserve(1)[this.end++] = term << STEP_BITS;
    this.length++;
  }

  endSlot(slot: number): void {
    const at = slot * SLOT_SIZE;
    if (at >= this.slots.length) this.slots = grow(this.slots, at + SLOT_SIZE);
    const { slots } = this;
    slots[at] = this.chunks.length - 1;
    slots[at + 1] = this.start;
    slots[at + 2] = this.end;
    slots[at + 3] = this.length;
    this.wordCount += this.end - this.start;
    this.start = this.end;
  }

  /** A slot's tokens stay together, so those that it has already move along to a new chunk. */
  private reserve(words: number): Int32Array {
    const { chunk, start, end } = this;
    if (end + words <= chunk.length) return chunk;
    const next = new Int32Array(Math.max((end - start) * 2 + words, Math.min(chunk.length * 4, MAX_CHUNK_WORDS)));
    for (let i = start; i < end; i++) next[i - start] = chunk[i];
    if (start === 0) this.chunks.pop();
    this.chunks.push(next);
    this.start = 0;
    this.end = end - start;
    return (this.chunk = next);
  }
}
