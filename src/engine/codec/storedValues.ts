import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { ByteReader } from './ByteReader.js';
import { readBytes, type ByteSource, type Section } from './ByteSource.js';
import { ByteWriter } from './ByteWriter.js';

/*
 * Each stored field has its own blocks, so that reading one never inflates another. A block is a flag that tells
 * whether the rest is deflated; the rest is, for each document, its value's length plus one (0 for none) and the
 * value. A table follows the blocks: each one's first document and offset, then the document count and the end.
 */
const FAST = { blockBytes: 4 << 10, level: 1 };
const SMALL = { blockBytes: 64 << 10, level: 9 };
const MIN_BYTES_TO_DEFLATE = 256;
const ENTRY_SIZE = 8;

export class StoredValuesWriter {
  private readonly block = new ByteWriter();
  private readonly table = new ByteWriter();
  private readonly mode: typeof FAST;
  private count = 0;

  constructor(
    private readonly out: ByteWriter,
    compressed: boolean,
  ) {
    this.mode = compressed ? SMALL : FAST;
  }

  /** Call it once for every document, in order. */
  add(value: Uint8Array | undefined): void {
    if (this.block.length === 0) this.addEntry();
    this.count++;
    this.block.varint(value === undefined ? 0 : value.length + 1);
    if (value !== undefined) this.block.append(value);
    if (this.block.length >= this.mode.blockBytes) this.writeBlock();
  }

  /** Returns where the table is. */
  finish(): Section {
    if (this.block.length > 0) this.writeBlock();
    this.addEntry();
    const { offset } = this.out;
    this.out.append(this.table.written());
    return { offset, length: this.table.length };
  }

  private addEntry(): void {
    this.table.uint32(this.count);
    this.table.uint32(this.out.offset);
  }

  private writeBlock(): void {
    const raw = this.block.written();
    const deflated = raw.length < MIN_BYTES_TO_DEFLATE ? raw : deflateRawSync(raw, { level: this.mode.level });
    const smaller = deflated.length < raw.length;
    this.out.byte(Number(smaller));
    this.out.append(smaller ? deflated : raw);
    this.block.length = 0;
  }
}

/** Keeps its place, so that documents read in order inflate each block once. */
export class StoredValuesReader {
  private readonly input = new ByteReader(new Uint8Array(0), 0);
  private nextDoc = 0;
  private endDoc = 0;

  constructor(
    private readonly source: ByteSource,
    private readonly table: Section,
  ) {}

  read(doc: number): Uint8Array | undefined {
    if (doc < this.nextDoc || doc >= this.endDoc) this.loadBlockOf(doc);
    const { input } = this;
    let length = 0;
    for (; this.nextDoc <= doc; this.nextDoc++) {
      length = input.varint() - 1;
      if (length > 0) input.at += length;
    }
    return length < 0 ? undefined : input.bytes.subarray(input.at - length, input.at);
  }

  private loadBlockOf(doc: number): void {
    const { view, start } = this.source.read(this.table.offset, this.table.length);
    const entry = (block: number, field: number) =>
      view.getInt32(this.table.offset - start + block * ENTRY_SIZE + field, true);
    let low = 0;
    let high = this.table.length / ENTRY_SIZE - 2;
    while (low < high) {
      const middle = (low + high + 1) >>> 1;
      if (entry(middle, 0) <= doc) low = middle;
      else high = middle - 1;
    }
    const block = readBytes(this.source, { offset: entry(low, 4), length: entry(low + 1, 4) - entry(low, 4) });
    const content = block[0] ? inflateRawSync(block.subarray(1)) : block.subarray(1);
    this.input.bytes = new Uint8Array(content.buffer, content.byteOffset, content.length);
    this.input.at = 0;
    this.nextDoc = entry(low, 0);
    this.endDoc = entry(low + 1, 0);
  }
}
