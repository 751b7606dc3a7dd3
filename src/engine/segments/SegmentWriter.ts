import type { BlobWriter } from '../codec/BlobWriter.js';
import type { Section } from '../codec/ByteSource.js';
import { ColumnWriter } from '../codec/columns.js';
import { DictionaryWriter } from '../codec/DictionaryWriter.js';
import { NORM_LENGTHS } from '../codec/norms.js';
import { PostingsWriter, type PostingList } from '../codec/PostingsWriter.js';
import { StoredValuesWriter } from '../codec/storedValues.js';
import type { Work } from '../merging/slices.js';
import { writeDirectory, type FieldLayout, type IndexedFieldEntry, type StoredFieldEntry } from './directory.js';
import { Segment } from './Segment.js';

const NO_SECTION: Section = { offset: 0, length: 0 };
/** Few, since one value can take a millisecond to deflate. */
const STORED_STEP = 16;

/** Lays out one segment, for a flush or a merge. Each field is finished before the next one starts. */
export class SegmentWriter {
  private readonly indexed: IndexedFieldEntry[] = [];
  private readonly stored: StoredFieldEntry[] = [];
  private readonly keys: Section;
  private readonly size: number;

  constructor(
    private readonly blob: BlobWriter,
    keys: DictionaryWriter,
  ) {
    this.size = keys.count;
    this.keys = keys.writeTo(blob.out);
  }

  /** `norms` has one entry for each document. */
  startField(name: string, layout: FieldLayout, norms: Uint8Array): FieldWriter {
    return new FieldWriter(this.blob, name, layout, norms, this.indexed);
  }

  /** Asks for each document's value in order. */
  *storeField(name: string, compressed: boolean, valueOf: (doc: number) => Uint8Array | undefined): Work<void> {
    const values = new StoredValuesWriter(this.blob.out, compressed);
    for (let doc = 0; doc < this.size; doc++) {
      values.add(valueOf(doc));
      this.blob.drain();
      if (doc % STORED_STEP === 0) yield;
    }
    this.stored.push({ name, compressed, table: values.finish() });
  }

  *finish(): Work<Segment> {
    writeDirectory(this.blob.out, { size: this.size, keys: this.keys, indexed: this.indexed, stored: this.stored });
    return new Segment(yield* this.blob.finish());
  }
}

/** Takes a field's terms in byte order: for each, its postings and then the term. */
export class FieldWriter {
  private readonly postings: PostingsWriter;
  private readonly dictionary = new DictionaryWriter();
  private readonly column: ColumnWriter | undefined;

  constructor(
    private readonly blob: BlobWriter,
    private readonly name: string,
    private readonly layout: FieldLayout,
    private readonly norms: Uint8Array,
    private readonly entries: IndexedFieldEntry[],
  ) {
    this.postings = new PostingsWriter(norms, layout === 'positions');
    this.column = layout === 'column' ? new ColumnWriter(norms.length) : undefined;
  }

  /** Every part but a term's last must be two or more whole blocks. `expected` estimates the size of all parts. */
  addPostings(list: PostingList, expected: number): void {
    this.postings.add(list, expected);
    this.column?.add(this.dictionary.count, list);
  }

  /** A term without postings is left out. */
  finishTerm(bytes: Uint8Array, start: number, end: number): void {
    const { docFreq } = this.postings;
    if (docFreq === 0) return;
    const { out } = this.blob;
    const { offset } = out;
    const positionsLength = this.postings.finishTerm(out);
    this.dictionary.addTerm(bytes, start, end);
    this.dictionary.addPostings(docFreq, offset, out.offset - offset - positionsLength, positionsLength);
    this.blob.drain();
  }

  *finish(): Work<void> {
    const { blob, name, layout, norms } = this;
    const termCount = this.dictionary.count;
    if (termCount === 0) return;
    const normsSection = { offset: blob.out.offset, length: norms.length };
    blob.out.append(norms);
    const dictionary = this.dictionary.writeTo(blob.out);
    blob.drain();
    yield;
    const column = this.column ? yield* this.column.writeTo(blob.out, termCount) : NO_SECTION;
    this.entries.push({ name, layout, ...measureNorms(norms), termCount, norms: normsSection, dictionary, column });
    blob.drain();
  }
}

export function measureNorms(norms: Uint8Array): { docCount: number; totalLength: number } {
  let docCount = 0;
  let totalLength = 0;
  for (let doc = 0; doc < norms.length; doc++) {
    if (norms[doc] !== 0) docCount++;
    totalLength += NORM_LENGTHS[norms[doc]];
  }
  return { docCount, totalLength };
}
