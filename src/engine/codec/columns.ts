import { grow } from '../../analysis/grow.js';
import type { Work } from '../merging/slices.js';
import type { Column } from '../reader.js';
import { maskOf, pack, packedSize, unpackAt, widthOf } from './bitPacking.js';
import type { ByteSource, Section } from './ByteSource.js';
import type { ByteWriter } from './ByteWriter.js';
import type { PostingList } from './PostingsWriter.js';

/*
 * A column is two widths, a byte each; the index of each document's first value, and the value count; and the values,
 * which are ordinals in the field's dictionary. When every document has one value, the first width is 0 and the
 * indexes are left out.
 */

const STEP = 1 << 16;

/** Turns a field's postings, term by term, into its column. */
export class ColumnWriter {
  private docs: Int32Array = new Int32Array(16);
  private ordinals: Int32Array = new Int32Array(16);
  private count = 0;

  constructor(private readonly docCount: number) {}

  /** Adds some or all of the documents of the term `ordinal`. */
  add(ordinal: number, list: PostingList): void {
    if (this.count + list.count > this.docs.length) {
      this.docs = grow(this.docs, this.count + list.count);
      this.ordinals = grow(this.ordinals, this.count + list.count);
    }
    for (let i = 0; i < list.count; i++) {
      this.docs[this.count] = list.docs[i];
      this.ordinals[this.count++] = ordinal;
    }
  }

  *writeTo(out: ByteWriter, termCount: number): Work<Section> {
    const { docs, ordinals, count, docCount } = this;
    const starts = new Int32Array(docCount + 1);
    for (let i = 0; i < count; i++) starts[docs[i]]++;
    yield;
    const oneEach = count === docCount && starts.indexOf(0) === docCount;
    for (let doc = 1; doc <= docCount; doc++) starts[doc] += starts[doc - 1];
    const values = new Int32Array(count);
    for (let end = count; end > 0; end -= STEP) {
      for (let i = end - 1; i >= 0 && i >= end - STEP; i--) values[--starts[docs[i]]] = ordinals[i];
      yield;
    }

    const { offset } = out;
    const startWidth = oneEach ? 0 : widthOf(count);
    const valueWidth = widthOf(termCount - 1);
    out.byte(startWidth);
    out.byte(valueWidth);
    pack(out, starts, 0, docCount + 1, startWidth);
    yield;
    pack(out, values, 0, count, valueWidth);
    return { offset, length: out.offset - offset };
  }
}

export class PackedColumn implements Column {
  private readonly view: DataView;
  private readonly startsAt: number;
  private readonly startWidth: number;
  private readonly startMask: number;
  private readonly valuesAt: number;
  private readonly valueWidth: number;
  private readonly valueMask: number;

  constructor(source: ByteSource, { offset, length }: Section, docCount: number) {
    const { bytes, view, start } = source.read(offset, length);
    this.view = view;
    this.startWidth = bytes[offset - start];
    this.valueWidth = bytes[offset - start + 1];
    this.startMask = maskOf(this.startWidth);
    this.valueMask = maskOf(this.valueWidth);
    this.startsAt = offset - start + 2;
    this.valuesAt = this.startsAt + packedSize(docCount + 1, this.startWidth);
  }

  start(doc: number): number {
    return this.startWidth === 0 ? doc : unpackAt(this.view, this.startsAt, doc, this.startWidth, this.startMask);
  }

  ordinal(index: number): number {
    return unpackAt(this.view, this.valuesAt, index, this.valueWidth, this.valueMask);
  }
}
