import { END } from '../reader.js';
import type { ByteWindow } from './ByteSource.js';
import { IMPACTS_SIZE, raiseToImpacts, reachesImpact } from './impacts.js';
import { BLOCK_SIZE, BLOCKS_PER_GROUP, IMPACTS_AT, SKIP_ENTRY_SIZE } from './PostingsWriter.js';

/** A stretch of more blocks than this is bounded by its groups: a little looser, and much quicker. */
const MAX_EXACT_BLOCKS = 8;

/** Tells where the blocks of one term are, and what they can score, without reading them. */
export class SkipTable {
  /** The number of blocks. */
  readonly size: number;
  /** Where a dense term's bits start; -1 for any other. */
  readonly bitsAt: number;
  /** -1 when the blocks make a single group. */
  private readonly groupsAt: number;
  private readonly view: DataView;
  /** The block that `blockEnd` and `maxImpact` last looked at. */
  private peeked = 0;

  constructor(
    window: ByteWindow,
    private readonly at: number,
    docFreq: number,
  ) {
    this.view = window.view;
    this.size = Math.ceil(docFreq / BLOCK_SIZE);
    const groups = this.size > BLOCKS_PER_GROUP ? Math.ceil(this.size / BLOCKS_PER_GROUP) : 0;
    this.groupsAt = groups > 0 ? at + this.size * SKIP_ENTRY_SIZE : -1;
    const length = this.size * SKIP_ENTRY_SIZE + groups * IMPACTS_SIZE;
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

  /** The first block from `block` on that may have an impact of `least`, or else one that starts past `to`. */
  findImpact(block: number, to: number, least: number, weights: Float64Array): number {
    const { view, size, groupsAt } = this;
    while (block < size) {
      const startsGroup = groupsAt >= 0 && block % BLOCKS_PER_GROUP === 0;
      if (startsGroup && !reachesImpact(view, this.groupImpactsAt(block), weights, least)) {
        block = Math.min(block + BLOCKS_PER_GROUP, size);
      } else if (reachesImpact(view, this.impactsAt(block), weights, least)) {
        break;
      } else {
        block++;
      }
      if (this.lastDoc(block - 1) >= to) break;
    }
    return block;
  }

  blockEnd(target: number): number {
    const block = this.peek(target);
    return block < this.size ? this.lastDoc(block) : END;
  }

  maxImpact(from: number, to: number, weights: Float64Array): number {
    const { view, size } = this;
    let block = this.peek(from);
    let max = 0;
    if (this.groupsAt >= 0 && block + MAX_EXACT_BLOCKS < size && this.lastDoc(block + MAX_EXACT_BLOCKS) < to) {
      block -= block % BLOCKS_PER_GROUP;
      do {
        max = raiseToImpacts(max, view, this.groupImpactsAt(block), weights);
        block += BLOCKS_PER_GROUP;
      } while (block < size && this.lastDoc(block - 1) < to);
      return max;
    }
    for (; block < size; block++) {
      max = raiseToImpacts(max, view, this.impactsAt(block), weights);
      if (this.lastDoc(block) >= to) break;
    }
    return max;
  }

  private impactsAt(block: number): number {
    return this.at + block * SKIP_ENTRY_SIZE + IMPACTS_AT;
  }

  /** Of the group that starts with `block`. */
  private groupImpactsAt(block: number): number {
    return this.groupsAt + ((block / BLOCKS_PER_GROUP) | 0) * IMPACTS_SIZE;
  }

  private peek(target: number): number {
    const passed = this.peeked > 0 && this.lastDoc(this.peeked - 1) >= target;
    return (this.peeked = this.find(passed ? 0 : this.peeked, target));
  }
}
