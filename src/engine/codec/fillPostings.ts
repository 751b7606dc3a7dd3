import type { BitSet } from '../BitSet.js';
import type { TermEntry } from '../reader.js';
import { codeToWidth, maskOf, unpackAt } from './bitPacking.js';
import type { ByteSource } from './ByteSource.js';
import { BLOCK_SIZE } from './PostingsWriter.js';
import { SkipTable } from './SkipTable.js';

/** Sets the bits of a term's documents: all from `from` up to `to` that `docs` has room for, and maybe some before. */
export function fillPostings(source: ByteSource, entry: TermEntry, { words }: BitSet, from: number, to: number): void {
  const { docFreq, offset } = entry;
  const window = source.read(offset, entry.docsLength);
  const { view } = window;
  const base = offset - window.start;
  const end = Math.min(to, words.length * 32);
  if (docFreq <= BLOCK_SIZE) return fillBlock(view, base, docFreq, -1, words, end);

  const skips = new SkipTable(window, base, docFreq);
  const { bitsAt } = skips;
  if (bitsAt >= 0) {
    for (let i = from >>> 5, last = (end - 1) >> 5; i <= last; i++) words[i] |= view.getInt32(bitsAt + i * 4, true);
    return;
  }
  for (let block = skips.find(0, from); block < skips.size; block++) {
    const before = block > 0 ? skips.lastDoc(block - 1) : -1;
    if (before >= end) return;
    const size = Math.min(BLOCK_SIZE, docFreq - block * BLOCK_SIZE);
    fillBlock(view, base + skips.blockOffset(block), size, before, words, end);
  }
}

function fillBlock(view: DataView, at: number, size: number, doc: number, words: Int32Array, end: number): void {
  const width = codeToWidth(view.getUint16(at, true) & 31);
  for (let i = 0, mask = maskOf(width); i < size; i++) {
    doc = (doc + unpackAt(view, at + 2, i, width, mask) + 1) | 0;
    if (doc >= end) return;
    words[doc >>> 5] |= 1 << doc;
  }
}
