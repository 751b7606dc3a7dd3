import { END } from '../reader.js';
import type { ByteWindow } from './ByteSource.js';
import { reachesImpact, readMaxImpact } from './impacts.js';
import { BLOCK_SIZE, SKIP_ENTRY_SIZE } from './PostingsWriter.js';

const IMPACTS_AT = 12;

/** Tells where the blocks of one term are, and what they can score, without reading them. */
export class SkipTable {
  /** The number of blocks. */
  readonly size: number;
  /** Where a dense term's bits start; -1 for any other. */
  readonly bitsAt: number;
  private readonly bytes: Uint8Array;
  private readonly view: DataView;
  /** The block that `blockEnd` and `maxImpact` last looked at. */
  private peeked = 0;

  constructor(
    window: ByteWindow,
    private readonly at: number,
    docFreq: number,
  ) {
    this.bytes = window.bytes;
    this.view = window.view;
    this.size = Math.ceil(docFreq / BLOCK_SIZE);
    const length = this.size * SKIP_ENTRY_SIZE;
    this.bitsAt = this.blockOffset(0) > length ? at + length : -1;
  }

  lastDoc(block: number): number {
    return this.view.getInt32(this.at + block * SKIP_ENTRY_SIZE, true);
  }

  /** From the start of the table. */
  blockOffset(block: number): number {
    return this.view.getInt32(this.at + block * SKIP_ENTRY_SIZE + 4, true);
  }

  /** From the term's first position. */
  positionsOffset(block: number): number {
    return this.view.getInt32(this.at + block * SKIP_ENTRY_SIZE + 8, true);
  }

  /** The first block from `low` on that may hold `target`, by galloping; `size` when there is none. */
  find(low: number, target: number): number {
    const { size } = this;
    let high = low;
    for (let step = 1; high < size && this.lastDoc(high) < target; step *= 2) {
      low = high + 1;
      high = Math.min(high + step, size);
    }
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.lastDoc(middle) < target) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** The first block from `block` on that may have an impact of `least`, or else the first that starts past `to`. */
  findImpact(block: number, to: number, least: number, weights: Float64Array): number {
    const { bytes, size } = this;
    while (block < size && !reachesImpact(bytes, this.at + block * SKIP_ENTRY_SIZE + IMPACTS_AT, weights, least)) {
      if (this.lastDoc(block++) >= to) break;
    }
    return block;
  }

  blockEnd(target: number): number {
    const block = this.peek(target);
    return block < this.size ? this.lastDoc(block) : END;
  }

  maxImpact(from: number, to: number, weights: Float64Array): number {
    let max = 0;
    for (let block = this.peek(from); block < this.size; block++) {
      const impact = readMaxImpact(this.bytes, this.at + block * SKIP_ENTRY_SIZE + IMPACTS_AT, weights);
      if (impact > max) max = impact;
      if (this.lastDoc(block) >= to) break;
    }
    return max;
  }

  private peek(target: number): number {
    const passed = this.peeked > 0 && this.lastDoc(this.peeked - 1) >= target;
    return (this.peeked = this.find(passed ? 0 : this.peeked, target));
  }
}
