import { BlockDecoder } from '../codec/BlockDecoder.js';
import type { ByteSource } from '../codec/ByteSource.js';
import { PART_SIZE, type PostingList } from '../codec/PostingsWriter.js';
import { END, type TermCursor } from '../reader.js';

/** One segment's side of a field's merge: the live postings of its cursor's term, under their new numbers. */
export class MergeInput {
  /** The new number of the current document, or END. */
  doc = END;
  private readonly decoder: BlockDecoder;
  private index = 0;
  private gapsAt = 0;

  constructor(
    source: ByteSource,
    readonly cursor: TermCursor,
    private readonly docMap: Int32Array,
    private readonly hasDeleted: boolean,
    private readonly withPositions: boolean,
  ) {
    this.decoder = new BlockDecoder(source, withPositions);
  }

  open(): void {
    this.decoder.open(this.cursor);
    this.index = 0;
    this.settle();
  }

  /** Moves its documents before `limit` to `list`, while there is room. Returns how many gaps `list` has then. */
  moveTo(list: PostingList, gapCount: number, limit: number): number {
    const { docMap, hasDeleted, withPositions } = this;
    const { block } = this.decoder;
    while (this.doc < limit && list.count < PART_SIZE) {
      // A run of live documents within one block, whose positions are then copied together.
      const { docs, freqs } = block;
      const { docs: newDocs, freqs: newFreqs } = list;
      let { doc, index } = this;
      let { count } = list;
      let gaps = 0;
      const end = Math.min(block.count, index + PART_SIZE - count);
      // With keys that rise, a segment's documents mostly keep their distances, and need not be looked up.
      const shift = doc - docs[index];
      if (!hasDeleted && docMap[docs[end - 1]] === docs[end - 1] + shift && docs[end - 1] + shift < limit) {
        for (; index < end; index++, count++) {
          newDocs[count] = docs[index] + shift;
          gaps += newFreqs[count] = freqs[index];
        }
      } else {
        do {
          newDocs[count] = doc;
          gaps += newFreqs[count++] = freqs[index++];
        } while (index < end && (doc = docMap[docs[index]]) >= 0 && doc < limit);
      }
      list.count = count;
      this.index = index;
      if (withPositions) {
        list.reserve(0, gapCount + gaps);
        const from = block.positionGaps;
        const to = list.positionGaps;
        for (let at = this.gapsAt, last = (this.gapsAt += gaps); at < last;) to[gapCount++] = from[at++];
      }
      this.settle();
    }
    return gapCount;
  }

  /** Stops at the first live document from `index` on. */
  private settle(): void {
    const { block } = this.decoder;
    for (;;) {
      if (this.index >= block.count) {
        this.index = this.gapsAt = 0;
        if (!this.decoder.next()) break;
      }
      if ((this.doc = this.docMap[block.docs[this.index]]) >= 0) return;
      this.gapsAt += block.freqs[this.index++];
    }
    this.doc = END;
  }
}

/** Fills `list` with the next postings of open inputs, in the order of their new numbers. A full list is not the last. */
export function interleave(inputs: readonly MergeInput[], list: PostingList): void {
  list.count = 0;
  for (let gapCount = 0; list.count < PART_SIZE;) {
    let lowest = inputs[0];
    let runnerUp = END;
    for (let i = 1; i < inputs.length; i++) {
      const { doc } = inputs[i];
      if (doc < lowest.doc) {
        runnerUp = lowest.doc;
        lowest = inputs[i];
      } else if (doc < runnerUp) {
        runnerUp = doc;
      }
    }
    if (lowest.doc === END) return;
    list.reserve(Math.min(PART_SIZE, list.count + lowest.cursor.docFreq), 0);
    gapCount = lowest.moveTo(list, gapCount, runnerUp);
  }
}
