import { grow } from '../../analysis/grow.js';
import type { Vocabulary } from '../../analysis/Vocabulary.js';
import { PART_SIZE, PostingList } from '../codec/PostingsWriter.js';
import type { FieldWriter } from './SegmentWriter.js';
import { LONG, LONG_TOKEN_SIZE, MAX_SHORT_TERM, SLOT_SIZE, STEP_BITS, TOKEN_SIZE, type TokenLog } from './TokenLog.js';

/** At most about a millisecond of work: bytes of the log to read, or occurrences to write. */
const STEP = 1 << 16;
/** What a term costs to write, in occurrences. */
const TERM_COST = 32;

/**
 * Groups a field's tokens by term, with a counting sort. An occurrence is one word: its document, above its position.
 * The position `farPosition` means that the next word holds the real one.
 */
export class Inverter {
  private terms: Int32Array = new Int32Array(16);
  private termCount = 0;
  private occurrences = this.terms;
  /** Where each term's occurrences start, in the order of the terms; and where the last one's end. */
  private starts = this.terms;
  private termsWritten = 0;
  private wordsWritten = 0;
  private readonly list = new PostingList();
  private readonly positionBits: number;
  private readonly farPosition: number;

  /** The slots in `order` become the documents 0, 1, 2 and so on. `counters` has a 0 for each term. */
  constructor(
    private readonly log: TokenLog,
    private readonly order: ArrayLike<number>,
    private readonly counters: Int32Array,
  ) {
    this.positionBits = Math.clz32(order.length) - 1;
    this.farPosition = (1 << this.positionBits) - 1;
  }

  /** The distinct terms that `count` has met. The caller sorts them in place before `allot`. */
  get distinctTerms(): Int32Array {
    return this.terms.subarray(0, this.termCount);
  }

  /** Counts the words that each term needs, for some documents from `doc` on. Returns the next document. */
  count(doc: number): number {
    const { order, counters, farPosition } = this;
    const { chunks, slots } = this.log;
    let { termCount } = this;
    for (let work = 0; doc < order.length && work < STEP; doc++, work++) {
      const slot = order[doc] * SLOT_SIZE;
      if (slot >= slots.length) continue;
      const chunk = chunks[slots[slot]];
      const end = slots[slot + 2];
      let at = slots[slot + 1];
      work += end - at;
      if (termCount + end - at > this.terms.length) this.terms = grow(this.terms, termCount + end - at);
      const { terms } = this;
      for (let position = 0; at < end;) {
        const token = chunk.getInt32(at, true);
        const isLong = (token & LONG) === LONG;
        const term = isLong ? chunk.getInt32(at + TOKEN_SIZE, true) : (token >> STEP_BITS) & MAX_SHORT_TERM;
        position = (position + (isLong ? chunk.getInt32(at + TOKEN_SIZE + 4, true) : token & LONG)) | 0;
        at = (at + (isLong ? LONG_TOKEN_SIZE : TOKEN_SIZE)) | 0;
        const words = counters[term];
        if (words === 0) terms[termCount++] = term;
        counters[term] = words + (position < farPosition ? 1 : 2);
      }
    }
    this.termCount = termCount;
    return doc;
  }

  /** Turns each term's count into the place where its occurrences start. */
  allot(): void {
    const { terms, termCount, counters } = this;
    const starts = (this.starts = new Int32Array(termCount + 1));
    let total = 0;
    for (let i = 0; i < termCount; i++) {
      const words = counters[terms[i]];
      counters[terms[i]] = total;
      starts[i + 1] = total += words;
    }
    this.occurrences = new Int32Array(total);
  }

  /** Puts some documents from `doc` on in their places, and returns the next. */
  place(doc: number): number {
    const { order, counters, occurrences, positionBits, farPosition } = this;
    const { chunks, slots } = this.log;
    for (let work = 0; doc < order.length && work < STEP; doc++, work++) {
      const slot = order[doc] * SLOT_SIZE;
      if (slot >= slots.length) continue;
      const chunk = chunks[slots[slot]];
      const end = slots[slot + 2];
      let at = slots[slot + 1];
      work += end - at;
      const high = doc << positionBits;
      for (let position = 0; at < end;) {
        const token = chunk.getInt32(at, true);
        const isLong = (token & LONG) === LONG;
        const term = isLong ? chunk.getInt32(at + TOKEN_SIZE, true) : (token >> STEP_BITS) & MAX_SHORT_TERM;
        position = (position + (isLong ? chunk.getInt32(at + TOKEN_SIZE + 4, true) : token & LONG)) | 0;
        at = (at + (isLong ? LONG_TOKEN_SIZE : TOKEN_SIZE)) | 0;
        let to = counters[term];
        if (position < farPosition) {
          occurrences[to++] = high | position;
        } else {
          occurrences[to++] = high | farPosition;
          occurrences[to++] = position;
        }
        counters[term] = to;
      }
    }
    return doc;
  }

  /** Writes some more postings, a common term's in parts. Returns whether any are left. */
  write(field: FieldWriter, { bytes, offsets }: Vocabulary): boolean {
    const { terms, termCount, starts, list } = this;
    let { termsWritten: index, wordsWritten: at } = this;
    for (let work = 0; index < termCount && work < STEP;) {
      const end = starts[index + 1];
      const words = this.fillList(at, end) - at;
      field.addPostings(list, Math.floor((list.count * (end - at)) / words));
      work += words + TERM_COST;
      at += words;
      if (at < end) continue;
      const term = terms[index++];
      field.finishTerm(bytes, offsets[term], offsets[term + 1]);
    }
    this.termsWritten = index;
    this.wordsWritten = at;
    return index < termCount;
  }

  /** Takes one part from a term's occurrences between `start` and `end`, and returns where the next part starts. */
  private fillList(start: number, end: number): number {
    const { occurrences, positionBits, farPosition, list } = this;
    list.reserve(Math.min(end - start, PART_SIZE), end - start);
    const { docs, freqs, positionGaps } = list;
    let last = -1;
    let at = start;
    for (let gaps = 0, doc = -1, freq = 0, previous = 0; at < end; at = (at + 1) | 0) {
      const word = occurrences[at];
      // All ones within a document. It stands in for a branch that could not be predicted.
      const same = ~((doc - (word >> positionBits)) >> 31);
      if (((last + 1 + same) | 0) === PART_SIZE) break;
      let position = word & farPosition;
      if (position === farPosition) position = occurrences[++at];
      const gap = (position - (previous & same)) | 0;
      // A term counts once at a position, however many filters made it.
      if ((gap | ~same) === 0) continue;
      last = (last + 1 + same) | 0;
      docs[last] = doc = word >> positionBits;
      freqs[last] = freq = ((freq & same) + 1) | 0;
      positionGaps[gaps] = gap;
      gaps = (gaps + 1) | 0;
      previous = position;
    }
    list.count = last + 1;
    return at;
  }

  /** Leaves the counters as they were found. */
  release(): void {
    const { terms, termCount, counters } = this;
    for (let i = 0; i < termCount; i++) counters[terms[i]] = 0;
  }
}
