import { BitSet } from '../BitSet.js';
import type { BlockPostings } from '../codec/BlockPostings.js';
import {
  copyEntry,
  END,
  type Column,
  type FieldReader,
  type ScoredDocs,
  type SegmentReader,
  type TermCursor,
  type TermEntry,
  type TermPostings,
} from '../reader.js';
import { LiveSegment, type FieldStatistics } from '../segments/LiveSegment.js';
import type { Segment } from '../segments/Segment.js';
import type { SegmentField } from '../segments/SegmentField.js';

/**
 * A range of a segment's documents. The others count as deleted, and postings pass over them; but its statistics are
 * those of the whole segment, so its documents score as they do there.
 */
export class SegmentSlice extends LiveSegment {
  constructor(
    private readonly whole: LiveSegment<Segment>,
    slice: number,
    slices: number,
  ) {
    const outside = BitSet.ofSize(whole.reader.size);
    const [first, end] = [slice, slice + 1].map(edge => Math.floor((outside.words.length * edge) / slices));
    if (whole.deleted) outside.words.set(whole.deleted.words);
    outside.words.fill(-1, 0, first).fill(-1, end);
    const [from, to] = [first * 32, Math.min(end * 32, whole.reader.size)];
    const deletedInside = new BitSet(outside.words.subarray(first, end)).count();
    super(new SlicedReader(whole.reader, from, to), outside, to - from - deletedInside);
  }

  override statistics(field: FieldReader): FieldStatistics {
    return this.whole.statistics((field as SlicedField).whole);
  }

  override docFreq(field: FieldReader, term: TermEntry): number {
    return this.whole.docFreq((field as SlicedField).whole, term);
  }
}

class SlicedReader implements SegmentReader {
  readonly size: number;
  private readonly fields = new Map<string, SlicedField>();

  constructor(
    private readonly whole: Segment,
    from: number,
    to: number,
  ) {
    this.size = whole.size;
    for (const { name } of whole.directory.indexed)
      this.fields.set(name, new SlicedField(whole.field(name)!, from, to));
  }

  key(doc: number): string {
    return this.whole.key(doc);
  }

  find(key: string): number {
    return this.whole.find(key);
  }

  field(name: string): FieldReader | undefined {
    return this.fields.get(name);
  }

  stored(field: string, doc: number): string | undefined {
    return this.whole.stored(field, doc);
  }
}

class SlicedField implements FieldReader {
  readonly docCount: number;
  readonly totalLength: number;
  readonly termCount: number;

  constructor(
    readonly whole: SegmentField,
    readonly from: number,
    readonly to: number,
  ) {
    ({ docCount: this.docCount, totalLength: this.totalLength, termCount: this.termCount } = whole);
  }

  norms(): Uint8Array {
    return this.whole.norms();
  }

  lookup(term: string): TermEntry | undefined {
    return this.whole.lookup(term);
  }

  terms(): TermCursor {
    return this.whole.terms();
  }

  postings(entry: TermEntry): TermPostings {
    return new SlicedPostings(this, copyEntry(entry));
  }

  /** It may set a few bits outside the slice too, where all is deleted. */
  fill(entry: TermEntry, docs: BitSet): void {
    this.whole.fill(entry, docs, this.from, this.to);
  }

  column(): Column | undefined {
    return this.whole.column();
  }
}

class SlicedPostings implements TermPostings {
  doc = -1;
  readonly cost: number;
  private readonly whole: BlockPostings;
  private readonly from: number;
  private readonly to: number;

  constructor(
    private readonly field: SlicedField,
    private readonly entry: TermEntry,
  ) {
    this.whole = field.whole.postings(entry);
    ({ from: this.from, to: this.to } = field);
    this.cost = entry.docFreq;
  }

  next(): number {
    const doc = this.doc < 0 ? this.whole.advance(this.from) : this.whole.next();
    return (this.doc = doc < this.to ? doc : END);
  }

  advance(target: number): number {
    const doc = this.whole.advance(target < this.from ? this.from : target);
    return (this.doc = doc < this.to ? doc : END);
  }

  freq(): number {
    return this.whole.freq();
  }

  positions(): Int32Array {
    return this.whole.positions();
  }

  blockEnd(target: number): number {
    return target < this.to ? this.whole.blockEnd(Math.max(target, this.from)) : END;
  }

  maxImpact(from: number, to: number, weights: Float64Array): number {
    if (to < this.from || from >= this.to) return 0;
    return this.whole.maxImpact(Math.max(from, this.from), Math.min(to, this.to - 1), weights);
  }

  scan(from: number, to: number, least: number, weights: Float64Array, into: ScoredDocs): number {
    const next = this.whole.scan(Math.max(from, this.from), Math.min(to, this.to - 1), least, weights, into);
    this.doc = this.whole.doc < this.to ? this.whole.doc : END;
    return next < this.to ? next : END;
  }

  fill(docs: BitSet): void {
    this.field.fill(this.entry, docs);
  }
}
