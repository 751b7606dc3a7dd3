import { finishBlob, startBlob } from '../codec/blob.js';
import type { Section } from '../codec/ByteSource.js';
import { ColumnWriter } from '../codec/columns.js';
import { DictionaryWriter } from '../codec/DictionaryWriter.js';
import { NORM_LENGTHS } from '../codec/norms.js';
import { PostingsWriter, type PostingList } from '../codec/PostingsWriter.js';
import { StoredValuesWriter } from '../codec/storedValues.js';
import { writeDirectory, type FieldLayout, type IndexedFieldEntry, type StoredFieldEntry } from './directory.js';
import { Segment } from './Segment.js';

const NO_SECTION: Section = { offset: 0, length: 0 };

export interface FieldWriter {
  /** Terms come in byte order, each with at least one document. */
  addTerm(bytes: Uint8Array, start: number, end: number, list: PostingList): void;
  finish(): void;
}

export interface StoredFieldWriter {
  /** Call it once for every document, in order. */
  add(value: Uint8Array | undefined): void;
  finish(): void;
}

/** Lays out one segment, for a flush or a merge. Each field is finished before the next one starts. */
export class SegmentWriter {
  private readonly out = startBlob();
  private readonly indexed: IndexedFieldEntry[] = [];
  private readonly stored: StoredFieldEntry[] = [];
  private readonly keys: Section;
  private readonly size: number;

  constructor(keys: DictionaryWriter) {
    this.size = keys.count;
    this.keys = keys.writeTo(this.out);
  }

  /** `norms` has one entry for each document. */
  startField(name: string, layout: FieldLayout, norms: Uint8Array): FieldWriter {
    const { out } = this;
    const postings = new PostingsWriter(out, norms, layout === 'positions');
    const dictionary = new DictionaryWriter();
    const column = layout === 'column' ? new ColumnWriter(this.size) : undefined;
    return {
      addTerm: (bytes, start, end, list) => {
        const offset = out.length;
        const positionsLength = postings.write(list);
        dictionary.addTerm(bytes, start, end);
        dictionary.addPostings(list.count, offset, out.length - offset - positionsLength, positionsLength);
        column?.addTerm(list);
      },
      finish: () => {
        if (dictionary.count === 0) return;
        const normsSection = { offset: out.length, length: norms.length };
        out.append(norms);
        this.indexed.push({
          name,
          layout,
          ...measure(norms),
          termCount: dictionary.count,
          norms: normsSection,
          dictionary: dictionary.writeTo(out),
          column: column?.writeTo(out) ?? NO_SECTION,
        });
      },
    };
  }

  startStoredField(name: string, compressed: boolean): StoredFieldWriter {
    const values = new StoredValuesWriter(this.out, compressed);
    return {
      add: value => values.add(value),
      finish: () => void this.stored.push({ name, compressed, table: values.finish() }),
    };
  }

  finish(): Segment {
    writeDirectory(this.out, { size: this.size, keys: this.keys, indexed: this.indexed, stored: this.stored });
    return new Segment(finishBlob(this.out));
  }
}

function measure(norms: Uint8Array): { docCount: number; totalLength: number } {
  let docCount = 0;
  let totalLength = 0;
  for (let doc = 0; doc < norms.length; doc++) {
    if (norms[doc] !== 0) docCount++;
    totalLength += NORM_LENGTHS[norms[doc]];
  }
  return { docCount, totalLength };
}
