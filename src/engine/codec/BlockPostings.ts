import { grow } from '../../analysis/grow.js';
import type { BitSet } from '../BitSet.js';
import { END, type FieldReader, type Postings, type TermEntry } from '../reader.js';
import { codeToWidth, maskOf, packedSize, unpackAt } from './bitPacking.js';
import type { ByteSource } from './ByteSource.js';
import { readMaxImpact } from './impacts.js';
import { BLOCK_SIZE, SKIP_ENTRY_SIZE } from './PostingsWriter.js';

/** V8 keeps typed arrays up to 64 bytes on its heap, where they are far cheaper to make. */
const SMALL = 16;
const NO_POSITIONS = new Int32Array(0);

/** Reads what `PostingsWriter` wrote. Skipped blocks are never unpacked, nor are unread frequencies and positions. */
export class BlockPostings implements Postings {
  doc = -1;
  readonly cost: number;

  private readonly bytes: Uint8Array;
  private readonly view: DataView;
  private readonly base: number;
  private readonly blockCount: number;

  private block = -1;
  private blockSize = 0;
  private blockLast = -1;
  private index = -1;
  /** A plain array of small integers, since a typed one of this size is slow to allocate. */
  private readonly docs: number[];
  private freqsAt = 0;
  private freqWidth = 0;
  private freqMask = 0;

  private readonly positionsOffset: number;
  private readonly positionsLength: number;
  private positionsView: DataView;
  private positionsBase = -1;
  private positionWidth = 0;
  /** How many positions the block's first `countedDocs` documents have. */
  private countedPositions = 0;
  private countedDocs = 0;
  private positionBuffer: Int32Array = NO_POSITIONS;

  /** The block that `blockEnd` and `maxImpact` last looked at. */
  private peeked = 0;

  constructor(
    private readonly source: ByteSource,
    private readonly field: FieldReader,
    { docFreq, offset, docsLength, positionsLength }: TermEntry,
  ) {
    const window = source.read(offset, docsLength);
    this.cost = docFreq;
    this.bytes = window.bytes;
    this.view = this.positionsView = window.view;
    this.base = offset - window.start;
    this.blockCount = Math.ceil(docFreq / BLOCK_SIZE);
    this.docs = new Array<number>(Math.min(docFreq, BLOCK_SIZE));
    this.positionsOffset = offset + docsLength;
    this.positionsLength = positionsLength;
  }

  next(): number {
    if (++this.index >= this.blockSize && !this.load(this.block + 1)) return END;
    return (this.doc = this.docs[this.index]);
  }

  advance(target: number): number {
    if (target > this.blockLast) {
      if (!this.load(this.findBlock(this.block + 1, target))) return END;
      if (target > this.blockLast) return this.exhaust();
    }
    const { docs } = this;
    let index = this.index;
    while (docs[index] < target) index++;
    this.index = index;
    return (this.doc = docs[index]);
  }

  freq(): number {
    return unpackAt(this.view, this.freqsAt, this.index, this.freqWidth, this.freqMask) + 1;
  }

  positions(): Int32Array {
    if (this.positionsBase < 0) this.openPositions();
    const { view, freqsAt, freqWidth, freqMask, index, positionsView, positionWidth } = this;
    let first = this.countedPositions + index - this.countedDocs;
    if (freqWidth > 0) {
      for (let i = this.countedDocs; i < index; i++) first += unpackAt(view, freqsAt, i, freqWidth, freqMask);
    }
    this.countedPositions = first;
    this.countedDocs = index;

    const freq = this.freq();
    const positions = (this.positionBuffer = grow(this.positionBuffer, freq));
    const at = this.positionsBase + (this.blockCount > 1 ? this.skipEntry(this.block, 8) : 0);
    const mask = maskOf(positionWidth);
    for (let i = 0, position = 0; i < freq; i++) {
      positions[i] = position += unpackAt(positionsView, at, first + i, positionWidth, mask);
    }
    return positions;
  }

  blockEnd(target: number): number {
    if (this.blockCount === 1) return END;
    const block = this.peek(target);
    return block < this.blockCount ? this.skipEntry(block, 0) : END;
  }

  maxImpact(from: number, to: number, weights: Float64Array): number {
    if (this.blockCount === 1) return this.maxImpactOfOnlyBlock(from, to, weights);
    let max = 0;
    for (let block = this.peek(from); block < this.blockCount; block++) {
      max = Math.max(max, readMaxImpact(this.bytes, this.base + block * SKIP_ENTRY_SIZE + 12, weights));
      if (this.skipEntry(block, 0) >= to) break;
    }
    return max;
  }

  fill(docs: BitSet): void {
    this.fillBlocks(docs, 0, END);
  }

  /** Like `fill`, for the blocks that have documents from `from` up to `to`. */
  fillBlocks({ words }: BitSet, from: number, to: number): void {
    const { docs } = this;
    for (let block = this.findBlock(0, from); this.load(block) && docs[0] < to; block++) {
      for (let i = 0, size = this.blockSize; i < size; i++) words[docs[i] >>> 5] |= 1 << docs[i];
    }
  }

  /** A single block has no skip entry; its exact maximum is as cheap as one would be to store. */
  private maxImpactOfOnlyBlock(from: number, to: number, weights: Float64Array): number {
    if (this.block < 0) {
      this.load(0);
      this.index = -1;
      this.blockLast = -1;
      this.block = -1;
      this.blockSize = 0;
    }
    const { docs, view, freqsAt, freqWidth, freqMask } = this;
    const norms = this.field.norms();
    let max = 0;
    for (let i = 0; i < docs.length && docs[i] <= to; i++) {
      if (docs[i] < from) continue;
      max = Math.max(max, (unpackAt(view, freqsAt, i, freqWidth, freqMask) + 1) * weights[norms[docs[i]]]);
    }
    return max;
  }

  private skipEntry(block: number, field: number): number {
    return this.view.getInt32(this.base + block * SKIP_ENTRY_SIZE + field, true);
  }

  private peek(target: number): number {
    const passed = this.peeked > 0 && this.skipEntry(this.peeked - 1, 0) >= target;
    return (this.peeked = this.findBlock(passed ? 0 : this.peeked, target));
  }

  /** The first block from `low` on that may hold `target`, by galloping; `blockCount` when there is none. */
  private findBlock(low: number, target: number): number {
    const { blockCount } = this;
    if (blockCount === 1) return low;
    let high = low;
    for (let step = 1; high < blockCount && this.skipEntry(high, 0) < target; step *= 2) {
      low = high + 1;
      high = Math.min(high + step, blockCount);
    }
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.skipEntry(middle, 0) < target) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Unpacks a block's documents and points at the first. Returns false, exhausted, when there is no such block. */
  private load(block: number): boolean {
    if (block >= this.blockCount) return this.exhaust() !== END;
    const { view, docs } = this;
    const size = Math.min(BLOCK_SIZE, this.cost - block * BLOCK_SIZE);
    const at = this.base + (this.blockCount > 1 ? this.skipEntry(block, 4) : 0) + 2;
    const widths = view.getUint16(at - 2, true);
    const width = codeToWidth(widths & 31);
    const mask = maskOf(width);
    let doc = block > 0 ? this.skipEntry(block - 1, 0) : -1;
    for (let i = 0, bit = 0; i < size; i++, bit += width) {
      docs[i] = doc = (doc + 1 + ((view.getInt32(at + (bit >>> 3), true) >> (bit & 7)) & mask)) | 0;
    }
    this.block = block;
    this.blockSize = size;
    this.blockLast = doc;
    this.index = this.countedDocs = this.countedPositions = 0;
    this.freqsAt = at + packedSize(size, width);
    this.freqWidth = codeToWidth((widths >>> 5) & 31);
    this.freqMask = maskOf(this.freqWidth);
    this.positionWidth = codeToWidth((widths >>> 10) & 31);
    return true;
  }

  private exhaust(): number {
    this.block = this.blockCount;
    this.blockSize = 0;
    this.blockLast = -1;
    return (this.doc = END);
  }

  private openPositions(): void {
    const window = this.source.read(this.positionsOffset, this.positionsLength);
    this.positionsView = window.view;
    this.positionsBase = this.positionsOffset - window.start;
    this.positionBuffer = new Int32Array(SMALL);
  }
}
