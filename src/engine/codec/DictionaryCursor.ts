import { grow } from '../../analysis/grow.js';
import { decodeUtf8, encodeUtf8, MAX_BYTES_PER_UNIT } from '../../analysis/utf8.js';
import type { TermCursor } from '../reader.js';
import { ByteReader } from './ByteReader.js';
import type { ByteSource, Section } from './ByteSource.js';
import { TERMS_PER_BLOCK } from './DictionaryWriter.js';

let encoded: Uint8Array = new Uint8Array(256);

/** Reads what `DictionaryWriter` wrote. */
export class DictionaryCursor implements TermCursor {
  bytes: Uint8Array = new Uint8Array(64);
  length = 0;
  ordinal = -1;
  docFreq = 0;
  offset = 0;
  docsLength = 0;
  positionsLength = 0;
  readonly count: number;

  private readonly input: ByteReader;
  private readonly view: DataView;
  private readonly tableAt: number;
  private readonly blocksAt: number;
  private readonly blockCount: number;

  constructor(
    source: ByteSource,
    section: Section,
    private readonly withPostings: boolean,
  ) {
    const { bytes, view, start } = source.read(section.offset, section.length);
    this.view = view;
    this.count = view.getInt32(section.offset - start, true);
    this.blockCount = Math.ceil(this.count / TERMS_PER_BLOCK);
    this.tableAt = section.offset - start + 4;
    this.blocksAt = this.tableAt + this.blockCount * 4;
    this.input = new ByteReader(bytes, this.blocksAt);
  }

  text(): string {
    return decodeUtf8(this.bytes, 0, this.length);
  }

  next(): boolean {
    if (this.ordinal + 1 >= this.count) {
      this.ordinal = this.count;
      return false;
    }
    const { input } = this;
    const shared = input.varint();
    const length = (this.length = shared + input.varint());
    const bytes = length > this.bytes.length ? (this.bytes = grow(this.bytes, length)) : this.bytes;
    const source = input.bytes;
    let at = input.at;
    for (let i = shared; i < length; i++) bytes[i] = source[at++];
    input.at = at;
    this.ordinal++;
    if (this.withPostings) {
      this.offset += this.docsLength + this.positionsLength;
      this.docFreq = input.varint();
      this.docsLength = input.varint();
      this.positionsLength = input.varint();
      if (this.ordinal % TERMS_PER_BLOCK === 0) this.offset = input.varint();
    }
    return true;
  }

  seek(target: Uint8Array, length: number): boolean {
    if (this.count === 0) return this.next();
    const { input } = this;
    let low = 0;
    let high = this.blockCount - 1;
    while (low < high) {
      const middle = (low + high + 1) >>> 1;
      input.at = this.blockStart(middle) + 1;
      const firstLength = input.varint();
      if (compareBytes(input.bytes, input.at, firstLength, target, length) <= 0) low = middle;
      else high = middle - 1;
    }
    this.rewindTo(low);
    while (this.next()) if (compareBytes(this.bytes, 0, this.length, target, length) >= 0) return true;
    return false;
  }

  /** Returns whether the dictionary holds `term`, and if so stands on it. */
  seekExact(term: string): boolean {
    encoded = grow(encoded, term.length * MAX_BYTES_PER_UNIT);
    const length = encodeUtf8(term, 0, term.length, encoded);
    return this.seek(encoded, length) && compareBytes(this.bytes, 0, this.length, encoded, length) === 0;
  }

  seekOrdinal(ordinal: number): boolean {
    if (ordinal >= this.count) {
      this.ordinal = this.count;
      return false;
    }
    if (ordinal < this.ordinal || ordinal - this.ordinal > ordinal % TERMS_PER_BLOCK) {
      this.rewindTo(Math.floor(ordinal / TERMS_PER_BLOCK));
    }
    while (this.ordinal < ordinal) this.next();
    return true;
  }

  private blockStart(block: number): number {
    return this.blocksAt + this.view.getInt32(this.tableAt + block * 4, true);
  }

  private rewindTo(block: number): void {
    this.input.at = this.blockStart(block);
    this.ordinal = block * TERMS_PER_BLOCK - 1;
  }
}

/** Compares `aLength` bytes of `a` from `aStart` with the first `bLength` of `b`. */
export function compareBytes(a: Uint8Array, aStart: number, aLength: number, b: Uint8Array, bLength: number): number {
  for (let i = 0, shared = Math.min(aLength, bLength); i < shared; i++) {
    const difference = a[aStart + i] - b[i];
    if (difference !== 0) return difference;
  }
  return aLength - bLength;
}
