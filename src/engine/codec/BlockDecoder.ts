import type { TermEntry } from '../reader.js';
import { codeToWidth, maskOf, packedSize } from './bitPacking.js';
import { nextBit } from './bits.js';
import type { ByteSource } from './ByteSource.js';
import { BLOCK_SIZE, PostingList } from './PostingsWriter.js';
import { SkipTable } from './SkipTable.js';

const NO_VIEW = new DataView(new ArrayBuffer(0));

/** Unpacks all of a term's postings, block after block. For a merge this is far cheaper than `BlockPostings`. */
export class BlockDecoder {
  /** The current block. */
  readonly block = new PostingList();
  private view: DataView = NO_VIEW;
  private remaining = 0;
  private lastDoc = -1;
  /** -1 unless the term is dense. */
  private bitsAt = -1;
  private blockAt = 0;
  private positionsAt = 0;

  constructor(
    private readonly source: ByteSource,
    private readonly withPositions: boolean,
  ) {}

  open({ docFreq, offset, docsLength, positionsLength }: TermEntry): void {
    const window = this.source.read(offset, docsLength + positionsLength);
    const base = offset - window.start;
    const skips = docFreq > BLOCK_SIZE ? new SkipTable(window, base, docFreq) : undefined;
    this.view = window.view;
    this.remaining = docFreq;
    this.lastDoc = -1;
    this.bitsAt = skips?.bitsAt ?? -1;
    this.blockAt = base + (skips?.blockOffset(0) ?? 0);
    this.positionsAt = base + docsLength;
    this.block.count = 0;
  }

  /** Returns false after the last block. */
  next(): boolean {
    const { view, block, bitsAt } = this;
    const size = (block.count = Math.min(BLOCK_SIZE, this.remaining));
    if (size === 0) return false;
    this.remaining -= size;
    block.reserve(size, 0);
    const { docs, freqs } = block;
    const widths = view.getUint16(this.blockAt, true);
    const freqsAt = unpack(view, this.blockAt + 2, size, codeToWidth(widths & 31), docs);
    this.blockAt = unpack(view, freqsAt, size, codeToWidth((widths >>> 5) & 31), freqs);
    let doc = this.lastDoc;
    let positionCount = 0;
    for (let i = 0; i < size; i++) {
      docs[i] = doc = bitsAt < 0 ? (doc + docs[i] + 1) | 0 : nextBit(view, bitsAt, doc + 1);
      positionCount += ++freqs[i];
    }
    this.lastDoc = doc;
    if (!this.withPositions) return true;
    block.reserve(size, positionCount);
    const width = codeToWidth((widths >>> 10) & 31);
    this.positionsAt = unpack(view, this.positionsAt, positionCount, width, block.positionGaps);
    return true;
  }
}

/** Returns where the packed values end. */
function unpack(view: DataView, at: number, count: number, width: number, into: Int32Array): number {
  const mask = maskOf(width);
  for (let i = 0, bit = 0; i < count; i++, bit += width) {
    into[i] = (view.getInt32(at + (bit >>> 3), true) >> (bit & 7)) & mask;
  }
  return at + packedSize(count, width);
}
