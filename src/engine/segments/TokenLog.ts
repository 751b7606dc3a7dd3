import { grow } from '../../analysis/grow.js';
import type { TokenBuffer } from '../../analysis/TokenBuffer.js';

/*
 * A token is three bytes: its term, above two bits that hold the step from the position before. The step `LONG` means
 * that one of them did not fit, and that a word for the term and a word for the step follow.
 */
export const TOKEN_SIZE = 3;
export const LONG_TOKEN_SIZE = TOKEN_SIZE + 8;
export const STEP_BITS = 2;
export const LONG = 3;
export const MAX_SHORT_TERM = (1 << 22) - 1;

/** For each slot: its chunk, where its tokens start and end there, and its length. */
export const SLOT_SIZE = 4;
const MAX_CHUNK_BYTES = 1 << 20;

/** One field's tokens, in the order of arrival. It grows by chunks, so that nothing is copied or left as garbage. */
export class TokenLog {
  readonly chunks: DataView[] = [new DataView(new ArrayBuffer(64))];
  slots: Int32Array = new Int32Array(SLOT_SIZE * 4);

  private tokenBytes = 0;
  private chunk = this.chunks[0];
  private start = 0;
  private end = 0;
  private position = 0;
  private length = 0;

  get byteSize(): number {
    return this.tokenBytes + this.slots.byteLength;
  }

  /** Drops the tokens of a slot that was never ended. */
  startSlot(): void {
    this.end = this.start;
    this.position = this.length = 0;
  }

  /** Adds the tokens of one text, whose positions count from `base`. */
  addTokens({ terms, positions, count }: TokenBuffer, base: number): void {
    const chunk = this.reserve(count);
    let { end, length } = this;
    let previous = this.position - base;
    if (positions[0] === previous) length++;
    for (let i = 0; i < count; i++) {
      const step = (positions[i] - previous) | 0;
      previous = positions[i];
      end = writeToken(chunk, end, terms[i], step);
      // Alternatives at one position do not make a text longer.
      if (step !== 0) length++;
    }
    this.end = end;
    this.length = length;
    this.position = base + previous;
  }

  /** Adds a term that has no position. */
  addTerm(term: number): void {
    const chunk = this.reserve(1);
    this.end = writeToken(chunk, this.end, term, 0);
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
    this.tokenBytes += this.end - this.start;
    this.start = this.end;
  }

  /** A slot's tokens stay together, so those that it has already move along to a new chunk. */
  private reserve(tokens: number): DataView {
    const { chunk, start, end } = this;
    const room = tokens * LONG_TOKEN_SIZE;
    if (end + room <= chunk.byteLength) return chunk;
    const next = new Uint8Array(Math.max((end - start) * 2 + room, Math.min(chunk.byteLength * 4, MAX_CHUNK_BYTES)));
    if (end > start) next.set(new Uint8Array(chunk.buffer, start, end - start));
    if (start === 0) this.chunks.pop();
    this.chunks.push((this.chunk = new DataView(next.buffer)));
    this.start = 0;
    this.end = end - start;
    return this.chunk;
  }
}

/** Returns where the token ends. A short one is written, and read, as a whole word. */
function writeToken(chunk: DataView, at: number, term: number, step: number): number {
  if (step < LONG && term <= MAX_SHORT_TERM) {
    chunk.setInt32(at, (term << STEP_BITS) | step, true);
    return (at + TOKEN_SIZE) | 0;
  }
  chunk.setInt32(at, LONG, true);
  chunk.setInt32(at + TOKEN_SIZE, term, true);
  chunk.setInt32(at + TOKEN_SIZE + 4, step, true);
  return at + LONG_TOKEN_SIZE;
}
