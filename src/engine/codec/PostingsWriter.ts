import { grow } from '../../analysis/grow.js';
import { pack, widthOf, widthToCode } from './bitPacking.js';
import { ByteWriter } from './ByteWriter.js';
import { IMPACTS_SIZE, joinImpacts, writeImpacts } from './impacts.js';

/*
 * A term's postings are a skip table, when there is more than one block; a bit for each document of the segment, when
 * the term is dense; the blocks; and the blocks' positions.
 *   skip table  an entry for each block; then, when there is more than one group of blocks, the impacts of each group
 *   skip entry  last document, offset of the block, offset of its positions (32 bits each), impacts
 *   block       three widths of 5 bits; unless dense, gaps between documents, less one; frequencies, less one
 *   positions   for each document its first position, then the gaps
 */
export const BLOCK_SIZE = 128;
export const BLOCKS_PER_GROUP = 16;
/** The documents of a long list that are unpacked and written at a time. */
export const PART_SIZE = 32 * BLOCK_SIZE;
export const IMPACTS_AT = 12;
export const SKIP_ENTRY_SIZE = IMPACTS_AT + IMPACTS_SIZE;
/** A term in one of this many documents is dense. Its bits then take up to three times the room of gaps. */
const DENSE = 24;

/** Postings of one term, unpacked. It is filled anew for each term. */
export class PostingList {
  count = 0;
  docs: Int32Array = new Int32Array(16);
  freqs: Int32Array = new Int32Array(16);
  /** For each document in turn: its first position, then the gaps. */
  positionGaps: Int32Array = new Int32Array(16);

  reserve(docCount: number, positionCount: number): void {
    if (docCount > this.docs.length) {
      this.docs = grow(this.docs, docCount);
      this.freqs = grow(this.freqs, docCount);
    }
    if (positionCount > this.positionGaps.length) this.positionGaps = grow(this.positionGaps, positionCount);
  }
}

const gaps = new Int32Array(BLOCK_SIZE);
const extraFreqs = new Int32Array(BLOCK_SIZE);

/** Packs one term after another. A term's postings may come in parts, so that a long list is never all unpacked. */
export class PostingsWriter {
  /** Of the current term. */
  docFreq = 0;
  private lastDoc = -1;
  private isDense = false;
  private bits: Uint8Array | undefined = undefined;
  private readonly skips = new ByteWriter();
  private readonly blocks = new ByteWriter();
  private readonly positions = new ByteWriter();

  constructor(
    private readonly norms: Uint8Array,
    private readonly withPositions: boolean,
  ) {}

  /** Every part but a term's last must be two or more whole blocks. `expected` estimates the size of all parts. */
  add(list: PostingList, expected: number): void {
    const { skips, blocks, positions } = this;
    const { docs, freqs, positionGaps, count } = list;
    if (this.docFreq === 0) this.isDense = count > BLOCK_SIZE && expected * DENSE >= this.norms.length;
    if (this.isDense) this.setBits(docs, count);
    this.docFreq += count;
    let previous = this.lastDoc;
    let firstPosition = 0;
    for (let from = 0; from < count; from += BLOCK_SIZE) {
      const size = Math.min(BLOCK_SIZE, count - from);
      let gapBits = 0;
      let freqBits = 0;
      let endPosition = firstPosition;
      for (let i = 0; i < size; i++) {
        const doc = docs[from + i];
        const freq = freqs[from + i];
        gapBits |= gaps[i] = doc - previous - 1;
        freqBits |= extraFreqs[i] = freq - 1;
        previous = doc;
        endPosition += freq;
      }
      let positionBits = 0;
      if (this.withPositions) for (let i = firstPosition; i < endPosition; i++) positionBits |= positionGaps[i];

      if (this.docFreq > BLOCK_SIZE) {
        skips.uint32(previous);
        skips.uint32(blocks.length);
        skips.uint32(positions.length);
        skips.reserve(IMPACTS_SIZE);
        writeImpacts(skips.bytes, skips.length, list, from, from + size, this.norms);
        skips.length += IMPACTS_SIZE;
      }
      const gapWidth = this.isDense ? 0 : widthOf(gapBits);
      const freqWidth = widthOf(freqBits);
      const positionWidth = widthOf(positionBits);
      blocks.uint16(widthToCode(gapWidth) | (widthToCode(freqWidth) << 5) | (widthToCode(positionWidth) << 10));
      pack(blocks, gaps, 0, size, gapWidth);
      pack(blocks, extraFreqs, 0, size, freqWidth);
      pack(positions, positionGaps, firstPosition, endPosition, positionWidth);
      firstPosition = endPosition;
    }
    this.lastDoc = previous;
  }

  /** Appends the current term to `out`. Returns how many of the bytes are positions. */
  finishTerm(out: ByteWriter): number {
    const { skips, blocks, positions } = this;
    const bits = this.isDense ? this.bits : undefined;
    const entriesEnd = skips.length;
    if (entriesEnd > BLOCKS_PER_GROUP * SKIP_ENTRY_SIZE) this.addGroups();
    // Where the blocks start was not known until now.
    const blocksAt = skips.length + (bits?.length ?? 0);
    for (let at = 4; at < entriesEnd; at += SKIP_ENTRY_SIZE) {
      skips.view.setInt32(at, skips.view.getInt32(at, true) + blocksAt, true);
    }
    if (skips.length > 0) out.append(skips.bytes, 0, skips.length);
    if (bits) {
      out.append(bits);
      bits.fill(0);
    }
    out.append(blocks.bytes, 0, blocks.length);
    out.append(positions.bytes, 0, positions.length);
    const positionsLength = positions.length;
    this.docFreq = skips.length = blocks.length = positions.length = 0;
    this.lastDoc = -1;
    return positionsLength;
  }

  private addGroups(): void {
    const { skips } = this;
    const groupSize = BLOCKS_PER_GROUP * SKIP_ENTRY_SIZE;
    for (let from = 0, end = skips.length; from < end; from += groupSize) {
      skips.reserve(IMPACTS_SIZE);
      joinImpacts(skips.bytes, skips.length, from + IMPACTS_AT, Math.min(from + groupSize, end), SKIP_ENTRY_SIZE);
      skips.length += IMPACTS_SIZE;
    }
  }

  private setBits(docs: Int32Array, count: number): void {
    const bits = (this.bits ??= new Uint8Array(((this.norms.length + 31) >>> 5) * 4));
    for (let i = 0; i < count; i++) bits[docs[i] >>> 3] |= 1 << (docs[i] & 7);
  }
}
