import { grow } from '../../analysis/grow.js';
import { pack, widthOf, widthToCode } from './bitPacking.js';
import { ByteWriter } from './ByteWriter.js';
import { IMPACTS_SIZE, writeImpacts } from './impacts.js';

/*
 * A term's postings are a skip table, when there is more than one block; the blocks; and the blocks' positions.
 *   skip entry  last document, offset of the block, offset of its positions (32 bits each), impacts
 *   block       three widths of 5 bits; gaps between documents, less one; frequencies, less one
 *   positions   for each document its first position, then the gaps
 */
export const BLOCK_SIZE = 128;
export const SKIP_ENTRY_SIZE = 12 + IMPACTS_SIZE;

/** One term's postings, unpacked. It is filled anew for each term. */
export class PostingList {
  count = 0;
  docs: Int32Array = new Int32Array(BLOCK_SIZE);
  freqs: Int32Array = new Int32Array(BLOCK_SIZE);
  /** For each document in turn: its first position, then the gaps. */
  positionGaps: Int32Array = new Int32Array(BLOCK_SIZE);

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

export class PostingsWriter {
  private readonly positions = new ByteWriter();

  constructor(
    private readonly out: ByteWriter,
    private readonly norms: Uint8Array,
    private readonly withPositions: boolean,
  ) {}

  /** Appends a list that is not empty. Returns how many of the bytes are positions. */
  write(list: PostingList): number {
    const { out, positions } = this;
    const { docs, freqs, positionGaps, count } = list;
    const start = out.length;
    const skipSize = count > BLOCK_SIZE ? Math.ceil(count / BLOCK_SIZE) * SKIP_ENTRY_SIZE : 0;
    out.reserve(skipSize);
    out.length += skipSize;
    positions.length = 0;

    let previous = -1;
    let firstPosition = 0;
    for (let from = 0, entry = start; from < count; from += BLOCK_SIZE, entry += SKIP_ENTRY_SIZE) {
      const size = Math.min(BLOCK_SIZE, count - from);
      let gapBits = 0;
      let freqBits = 0;
      let endPosition = firstPosition;
      for (let i = 0; i < size; i++) {
        gapBits |= gaps[i] = docs[from + i] - previous - 1;
        freqBits |= extraFreqs[i] = freqs[from + i] - 1;
        previous = docs[from + i];
        endPosition += freqs[from + i];
      }
      let positionBits = 0;
      if (this.withPositions) for (let i = firstPosition; i < endPosition; i++) positionBits |= positionGaps[i];

      if (skipSize > 0) {
        out.view.setInt32(entry, previous, true);
        out.view.setInt32(entry + 4, out.length - start, true);
        out.view.setInt32(entry + 8, positions.length, true);
        writeImpacts(out.bytes, entry + 12, list, from, from + size, this.norms);
      }
      const gapWidth = widthOf(gapBits);
      const freqWidth = widthOf(freqBits);
      const positionWidth = widthOf(positionBits);
      out.uint16(widthToCode(gapWidth) | (widthToCode(freqWidth) << 5) | (widthToCode(positionWidth) << 10));
      pack(out, gaps, 0, size, gapWidth);
      pack(out, extraFreqs, 0, size, freqWidth);
      pack(positions, positionGaps, firstPosition, endPosition, positionWidth);
      firstPosition = endPosition;
    }
    out.append(positions.bytes, 0, positions.length);
    return positions.length;
  }
}
