import { grow } from '../../analysis/grow.js';
import { lowestBit, type BitSet } from '../BitSet.js';
import { copyEntry, END, type FieldReader, type ScoredDocs, type TermEntry, type TermPostings } from '../reader.js';
import { codeToWidth, maskOf, packedSize, sumPacked, unpackAt } from './bitPacking.js';
import { countBitsBetween, nextBit } from './bits.js';
import type { ByteSource } from './ByteSource.js';
import { fillPostings } from './fillPostings.js';
import { BLOCK_SIZE } from './PostingsWriter.js';
import { SkipTable } from './SkipTable.js';

/** V8 keeps typed arrays up to 64 bytes on its heap, where they are far cheaper to make. */
const SMALL = 16;
const NO_POSITIONS = new Int32Array(0);

/**
 * Reads what `PostingsWriter` wrote. Skipped blocks are never unpacked, nor are unread frequencies and positions. A
 * dense term moves by its bits alone, and finds its block only when asked for those.
 *
 * Both layouts are one class, so that the matchers' loops meet one shape.
 */
export class BlockPostings implements TermPostings {
  doc = -1;
  readonly cost: number;

  private readonly entry: TermEntry;
  private readonly view: DataView;
  private readonly base: number;
  /** A single block has none. */
  private readonly skips: SkipTable | undefined;
  /** -1 unless the term is dense. */
  private readonly bitsAt: number;
  private readonly lastDoc: number;

  private block = -1;
  private blockSize = 0;
  private blockLast = -1;
  /** A document's place in the block: that of `doc`, or for a dense term that of `indexedDoc`. */
  private index = -1;
  private indexedDoc = -1;
  /** The block's documents. A plain array of small integers, since a typed one of this size is slow to allocate. */
  private readonly docs: number[];
  private freqsAt = 0;
  private freqWidth = 0;
  private freqMask = 0;

  private positionsView: DataView;
  private positionsBase = -1;
  private positionWidth = 0;
  /** How many positions the block's first `countedDocs` documents have. */
  private countedPositions = 0;
  private countedDocs = 0;
  private positionBuffer: Int32Array = NO_POSITIONS;

  constructor(
    private readonly source: ByteSource,
    private readonly field: FieldReader,
    entry: TermEntry,
  ) {
    const { docFreq, offset, docsLength } = (this.entry = copyEntry(entry));
    const window = source.read(offset, docsLength);
    this.base = offset - window.start;
    const skips = (this.skips = docFreq > BLOCK_SIZE ? new SkipTable(window, this.base, docFreq) : undefined);
    this.cost = docFreq;
    this.view = this.positionsView = window.view;
    this.bitsAt = skips === undefined ? -1 : skips.bitsAt;
    this.docs = new Array<number>(this.bitsAt >= 0 ? 0 : Math.min(docFreq, BLOCK_SIZE));
    if (skips === undefined) this.open(0);
    this.lastDoc = skips === undefined ? this.blockLast : skips.lastDoc(skips.size - 1);
  }

  next(): number {
    if (this.doc >= this.lastDoc) return (this.doc = END);
    if (this.bitsAt >= 0) return (this.doc = nextBit(this.view, this.bitsAt, this.doc + 1));
    if (this.doc === this.blockLast) this.open(this.block + 1);
    return (this.doc = this.docs[++this.index]);
  }

  advance(target: number): number {
    if (target > this.lastDoc) return (this.doc = END);
    if (this.bitsAt >= 0) return (this.doc = nextBit(this.view, this.bitsAt, target));
    if (target > this.blockLast) this.open(this.skips!.find(this.block + 1, target));
    const { docs } = this;
    let index = this.index + 1;
    while (docs[index] < target) index++;
    this.index = index;
    return (this.doc = docs[index]);
  }

  freq(): number {
    if (this.bitsAt >= 0 && this.indexedDoc !== this.doc) this.locate();
    return unpackAt(this.view, this.freqsAt, this.index, this.freqWidth, this.freqMask) + 1;
  }

  positions(): Int32Array {
    if (this.positionsBase < 0) this.openPositions();
    const freq = this.freq();
    const { index, countedDocs, positionsView, positionWidth } = this;
    const extra = sumPacked(this.view, this.freqsAt, countedDocs, index, this.freqWidth);
    const first = (this.countedPositions += index - countedDocs + extra);
    this.countedDocs = index;

    const positions = (this.positionBuffer = grow(this.positionBuffer, freq));
    const at = this.positionsBase + (this.skips === undefined ? 0 : this.skips.positionsOffset(this.block));
    const mask = maskOf(positionWidth);
    for (let i = 0, position = 0; i < freq; i++) {
      positions[i] = position += unpackAt(positionsView, at, first + i, positionWidth, mask);
    }
    return positions;
  }

  blockEnd(target: number): number {
    return this.skips === undefined ? END : this.skips.blockEnd(target);
  }

  maxImpact(from: number, to: number, weights: Float64Array): number {
    if (this.skips !== undefined) return this.skips.maxImpact(from, to, weights);
    // A single block's exact maximum is as cheap to find as it would be to store.
    const { docs, view, freqsAt, freqWidth, freqMask } = this;
    const norms = this.field.norms();
    let max = 0;
    for (let i = from >= this.doc ? Math.max(this.index, 0) : 0; i < docs.length && docs[i] <= to; i++) {
      if (docs[i] < from) continue;
      const impact = (unpackAt(view, freqsAt, i, freqWidth, freqMask) + 1) * weights[norms[docs[i]]];
      if (impact > max) max = impact;
    }
    return max;
  }

  scan(from: number, to: number, least: number, weights: Float64Array, into: ScoredDocs): number {
    const { skips, lastDoc } = this;
    into.size = 0;
    for (from = Math.max(from, this.doc); into.size === 0;) {
      if (skips !== undefined && from <= to) {
        const first = from <= this.blockLast ? this.block : skips.find(this.block + 1, from);
        const block = skips.findImpact(first, to, least, weights);
        if (block > first) from = Math.min(skips.lastDoc(block - 1), to) + 1;
        if (block !== this.block && from <= Math.min(to, lastDoc)) this.open(block);
      }
      if (from > lastDoc) return END;
      if (from > to) break;
      if (this.doc < from && this.advance(from) > to) return this.doc;
      const last = Math.min(to, this.blockLast);
      if (this.bitsAt >= 0) this.scanBits(last, least, weights, into);
      else this.scanGaps(last, least, weights, into);
      from = last + 1;
    }
    return from;
  }

  fill(docs: BitSet): void {
    fillPostings(this.source, this.entry, docs, 0, END);
  }

  /** Scans from the current document to `last`, which is in the same block, and stops on the last that it read. */
  private scanGaps(last: number, least: number, weights: Float64Array, into: ScoredDocs): void {
    const { docs, view, freqsAt, freqWidth, freqMask, blockSize } = this;
    const { docs: found, scores } = into;
    const norms = this.field.norms();
    let { index } = this;
    let size = 0;
    for (; index < blockSize && docs[index] <= last; index++) {
      const doc = docs[index];
      const impact = (unpackAt(view, freqsAt, index, freqWidth, freqMask) + 1) * weights[norms[doc]];
      if (impact < least) continue;
      found[size] = doc;
      scores[size++] = impact;
    }
    into.size = size;
    this.doc = docs[(this.index = index - 1)];
  }

  /** The twin of `scanGaps` for a dense term. */
  private scanBits(last: number, least: number, weights: Float64Array, into: ScoredDocs): void {
    if (this.indexedDoc !== this.doc) this.locate();
    const { view, bitsAt, freqsAt, freqWidth, freqMask } = this;
    const { docs: found, scores } = into;
    const norms = this.field.norms();
    let { doc, index } = this;
    let size = 0;
    for (let at = doc >>> 5, mask = -1 << doc, end = last >>> 5; at <= end; at++, mask = -1) {
      if (at === end) mask &= ~(-2 << last);
      for (let word = view.getInt32(bitsAt + at * 4, true) & mask; word !== 0; word &= (word - 1) | 0) {
        doc = (at << 5) | lowestBit(word);
        const impact = (unpackAt(view, freqsAt, index++, freqWidth, freqMask) + 1) * weights[norms[doc]];
        if (impact < least) continue;
        found[size] = doc;
        scores[size++] = impact;
      }
    }
    into.size = size;
    this.index = index - 1;
    this.doc = this.indexedDoc = doc;
  }

  /** Finds the block and the place of a dense term's current document. */
  private locate(): void {
    const { doc } = this;
    if (doc > this.blockLast) this.open(this.skips!.find(this.block + 1, doc));
    this.index += countBitsBetween(this.view, this.bitsAt, this.indexedDoc + 1, doc);
    this.indexedDoc = doc;
  }

  /** Stands before a block's first document. */
  private open(block: number): void {
    const { view, docs, skips } = this;
    const size = Math.min(BLOCK_SIZE, this.cost - block * BLOCK_SIZE);
    const at = this.base + (skips === undefined ? 0 : skips.blockOffset(block)) + 2;
    const widths = view.getUint16(at - 2, true);
    const width = codeToWidth(widths & 31);
    let doc = (this.indexedDoc = block > 0 ? skips!.lastDoc(block - 1) : -1);
    if (this.bitsAt >= 0) {
      doc = skips!.lastDoc(block);
    } else {
      for (let i = 0, bit = 0, mask = maskOf(width); i < size; i++, bit = (bit + width) | 0) {
        docs[i] = doc = (doc + 1 + ((view.getInt32((at + (bit >>> 3)) | 0, true) >> (bit & 7)) & mask)) | 0;
      }
    }
    this.block = block;
    this.blockSize = size;
    this.blockLast = doc;
    this.index = -1;
    this.countedDocs = this.countedPositions = 0;
    this.freqsAt = at + packedSize(size, width);
    this.freqWidth = codeToWidth((widths >>> 5) & 31);
    this.freqMask = maskOf(this.freqWidth);
    this.positionWidth = codeToWidth((widths >>> 10) & 31);
  }

  private openPositions(): void {
    const { offset, docsLength, positionsLength } = this.entry;
    const window = this.source.read(offset + docsLength, positionsLength);
    this.positionsView = window.view;
    this.positionsBase = offset + docsLength - window.start;
    this.positionBuffer = new Int32Array(SMALL);
  }
}
