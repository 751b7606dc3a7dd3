import type { Analyzer } from '../../analysis/Analyzer.js';
import { grow } from '../../analysis/grow.js';
import type { TokenBuffer } from '../../analysis/TokenBuffer.js';
import type { Vocabulary } from '../../analysis/Vocabulary.js';
import { encodeLength } from '../codec/norms.js';
import { PostingList } from '../codec/PostingsWriter.js';
import { POSITION_GAP } from '../reader.js';
import type { FieldLayout } from './directory.js';
import type { FieldWriter, SegmentWriter } from './SegmentWriter.js';
import { sortTerms } from './sortTerms.js';

/** Owns the vocabulary's per-term counters, which are all 0 between flushes. */
const COUNTERS = {};
const list = new PostingList();

/** One field's tokens, in the order of arrival, until a counting sort turns them into postings. */
export class FieldBuffer {
  /** Pairs of a term and a position. */
  private tokens: Int32Array = new Int32Array(16);
  private used = 0;
  /** For each slot: where its tokens start, where they end, and its length. */
  private slots: Int32Array = new Int32Array(12);

  constructor(
    private readonly name: string,
    private readonly layout: FieldLayout,
  ) {}

  get byteSize(): number {
    return this.used * 4 + this.slots.byteLength;
  }

  addTexts(slot: number, texts: readonly string[], analyzer: Analyzer, buffer: TokenBuffer): void {
    const start = this.used;
    let length = 0;
    let base = 0;
    for (const text of texts) {
      analyzer.run(text, buffer);
      const { terms, positions, count } = buffer;
      if (count === 0) continue;
      const tokens = (this.tokens = grow(this.tokens, this.used + count * 2));
      let at = this.used;
      for (let i = 0, previous = -1; i < count; i++) {
        tokens[at++] = terms[i];
        tokens[at++] = base + positions[i];
        // Alternatives at one position do not make a text longer.
        if (positions[i] !== previous) length++;
        previous = positions[i];
      }
      this.used = at;
      base += positions[count - 1] + 1 + POSITION_GAP;
    }
    this.endSlot(slot, start, length);
  }

  addTerms(slot: number, terms: readonly string[], vocabulary: Vocabulary): void {
    const start = this.used;
    this.tokens = grow(this.tokens, start + terms.length * 2);
    for (const term of terms.length > 1 ? new Set(terms) : terms) {
      this.tokens[this.used++] = vocabulary.intern(term);
      this.tokens[this.used++] = 0;
    }
    this.endSlot(slot, start, (this.used - start) / 2);
  }

  /** Writes the slots in `order` as the documents 0, 1, 2 and so on, and leaves out all others. */
  writeTo(segment: SegmentWriter, order: readonly number[], vocabulary: Vocabulary): void {
    const slots = (this.slots = grow(this.slots, (order.reduce((a, b) => Math.max(a, b)) + 1) * 3));
    const norms = Uint8Array.from(order, slot => encodeLength(slots[slot * 3 + 2]));
    const counters = vocabulary.memo(COUNTERS);
    const terms = this.countTerms(order, counters);
    try {
      sortTerms(terms, vocabulary);
      const occurrences = this.groupByTerm(order, terms, counters);
      const field = segment.startField(this.name, this.layout, norms);
      writeTerms(field, terms, counters, occurrences, vocabulary);
      field.finish();
    } finally {
      for (let i = 0; i < terms.length; i++) counters[terms[i]] = 0;
    }
  }

  private endSlot(slot: number, start: number, length: number): void {
    const slots = (this.slots = grow(this.slots, (slot + 1) * 3));
    slots[slot * 3] = start;
    slots[slot * 3 + 1] = this.used;
    slots[slot * 3 + 2] = length;
  }

  /** Returns the distinct terms, and leaves each one's number of tokens in `counters`. */
  private countTerms(order: readonly number[], counters: Int32Array): Int32Array {
    const { tokens, slots } = this;
    const terms = new Int32Array(Math.min(counters.length, this.used / 2));
    let count = 0;
    for (const slot of order) {
      for (let at = slots[slot * 3], end = slots[slot * 3 + 1]; at < end; at += 2) {
        if (counters[tokens[at]]++ === 0) terms[count++] = tokens[at];
      }
    }
    return terms.subarray(0, count);
  }

  /** Returns pairs of a document and a position, term after term, and leaves each term's end in `counters`. */
  private groupByTerm(order: readonly number[], terms: Int32Array, counters: Int32Array): Int32Array {
    const { tokens, slots } = this;
    let total = 0;
    for (let i = 0; i < terms.length; i++) {
      const size = counters[terms[i]] * 2;
      counters[terms[i]] = total;
      total += size;
    }
    const occurrences = new Int32Array(total);
    for (let doc = 0; doc < order.length; doc++) {
      for (let at = slots[order[doc] * 3], end = slots[order[doc] * 3 + 1]; at < end; at += 2) {
        const to = counters[tokens[at]];
        counters[tokens[at]] = to + 2;
        occurrences[to] = doc;
        occurrences[to + 1] = tokens[at + 1];
      }
    }
    return occurrences;
  }
}

function writeTerms(
  field: FieldWriter,
  terms: Int32Array,
  ends: Int32Array,
  occurrences: Int32Array,
  { bytes, offsets }: Vocabulary,
): void {
  for (let i = 0, start = 0; i < terms.length; start = ends[terms[i++]]) {
    fillList(occurrences, start, ends[terms[i]]);
    field.addTerm(bytes, offsets[terms[i]], offsets[terms[i] + 1], list);
  }
}

function fillList(occurrences: Int32Array, start: number, end: number): void {
  list.reserve((end - start) >>> 1, (end - start) >>> 1);
  const { docs, freqs, positionGaps } = list;
  let last = -1;
  for (let at = start, gaps = 0, doc = -1, position = 0; at < end; at += 2) {
    if (occurrences[at] !== doc) {
      docs[++last] = doc = occurrences[at];
      freqs[last] = position = 0;
    } else if (occurrences[at + 1] === position) {
      continue; // A term counts once at a position, however many filters made it.
    }
    freqs[last]++;
    positionGaps[gaps++] = occurrences[at + 1] - position;
    position = occurrences[at + 1];
  }
  list.count = last + 1;
}
