import type { BitSet } from '../BitSet.js';
import { BlockPostings } from '../codec/BlockPostings.js';
import { readBytes, type ByteSource } from '../codec/ByteSource.js';
import { PackedColumn } from '../codec/columns.js';
import { DictionaryCursor } from '../codec/DictionaryCursor.js';
import { fillPostings } from '../codec/fillPostings.js';
import { copyEntry, END, type Column, type FieldReader, type TermEntry } from '../reader.js';
import type { IndexedFieldEntry } from './directory.js';

/** One indexed field of a segment. */
export class SegmentField implements FieldReader {
  readonly isImmutable = true;
  readonly docCount: number;
  readonly totalLength: number;
  readonly termCount: number;
  private lookupCursor: DictionaryCursor | undefined = undefined;
  private normBytes: Uint8Array | undefined = undefined;

  constructor(
    private readonly source: ByteSource,
    private readonly entry: IndexedFieldEntry,
  ) {
    this.docCount = entry.docCount;
    this.totalLength = entry.totalLength;
    this.termCount = entry.termCount;
  }

  norms(): Uint8Array {
    return (this.normBytes ??= readBytes(this.source, this.entry.norms));
  }

  lookup(term: string): TermEntry | undefined {
    const cursor = (this.lookupCursor ??= this.terms());
    return cursor.seekExact(term) ? copyEntry(cursor) : undefined;
  }

  terms(): DictionaryCursor {
    return new DictionaryCursor(this.source, this.entry.dictionary, true);
  }

  postings(entry: TermEntry): BlockPostings {
    return new BlockPostings(this.source, this, entry);
  }

  /** With `from` and `to`, it may leave out the documents outside them. */
  fill(entry: TermEntry, docs: BitSet, from = 0, to = END): void {
    fillPostings(this.source, entry, docs, from, to);
  }

  column(): Column | undefined {
    const { layout, column, norms } = this.entry;
    return layout === 'column' ? new PackedColumn(this.source, column, norms.length) : undefined;
  }
}
