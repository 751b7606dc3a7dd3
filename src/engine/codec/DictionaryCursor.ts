import { grow } from '../../analysis/grow.js';
import { decodeUtf8, encodeUtf8, MAX_BYTES_PER_UNIT } from '../../analysis/utf8.js';
import type { TermCursor } from '../reader.js';
import { ByteReader } from './ByteReader.js';
import { MemorySource, type ByteSource, type Section } from './ByteSource.js';
import { TERMS_PER_BLOCK } from './DictionaryWriter.js';

/** A larger dictionary in a file is read block by block, so that a cursor holds little of it. */
const MAX_HELD_BYTES = 64 << 10;

const NEAR_BLOCKS = 8;
/** A cursor that has sought this often is worth remembering where blocks start. */
const SEEKS_BEFORE_HEADS = 64;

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
  private readonly end: number;
  private readonly paged: boolean;
  /** The offset in the blob of `input`'s first byte. */
  private inputStart: number;
  private inputEnd = 0;
  private seeks = 0;
  /** The `headOf` each block's first term, or 0 until it is read. They decide most steps of a seek. */
  private heads: Int32Array | undefined = undefined;

  constructor(
    private readonly source: ByteSource,
    section: Section,
    private readonly withPostings: boolean,
  ) {
    const { offset, length } = section;
    const first = source.read(offset, 4);
    this.count = first.view.getInt32(offset - first.start, true);
    this.blockCount = Math.ceil(this.count / TERMS_PER_BLOCK);
    this.blocksAt = offset + 4 + this.blockCount * 4;
    this.end = offset + length;
    this.paged = length > MAX_HELD_BYTES && !(source instanceof MemorySource);
    const { bytes, view, start } = source.read(offset, this.paged ? this.blocksAt - offset : length);
    this.view = view;
    this.tableAt = offset - start + 4;
    this.inputStart = start;
    this.input = new ByteReader(bytes, this.blocksAt - start);
  }

  text(): string {
    return decodeUtf8(this.bytes, 0, this.length);
  }

  next(): boolean {
    if (this.ordinal + 1 >= this.count) {
      this.ordinal = this.count;
      return false;
    }
    if (this.paged && (this.ordinal + 1) % TERMS_PER_BLOCK === 0) this.enter((this.ordinal + 1) / TERMS_PER_BLOCK);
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
    const { ordinal, blockCount } = this;
    if (++this.seeks === SEEKS_BEFORE_HEADS) this.heads = new Int32Array(blockCount);
    const head = headOf(target, 0, length);
    const forward =
      ordinal >= 0 && ordinal < this.count && compareBytes(this.bytes, 0, this.length, target, length) < 0;
    this.ordinal = this.count; // If a read throws, the next move must not go on from where this one stopped.
    const current = forward ? Math.floor(ordinal / TERMS_PER_BLOCK) : 0;
    const resumeAt = this.input.at + this.inputStart;
    let low = current;
    let high = blockCount - 1;
    // An automaton's leaps are mostly short.
    for (let step = 1; forward && step <= NEAR_BLOCKS && low + step <= high; step *= 2) {
      if (this.startsAfter(low + step, target, length, head)) high = low + step - 1;
      else low += step;
    }
    while (low < high) {
      const middle = (low + high + 1) >>> 1;
      if (this.startsAfter(middle, target, length, head)) high = middle - 1;
      else low = middle;
    }
    this.rewindTo(low);
    if (forward && low === current) {
      this.input.at = resumeAt - this.inputStart;
      this.ordinal = ordinal;
    }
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

  private startsAfter(block: number, target: Uint8Array, length: number, head: number): boolean {
    const { input, heads } = this;
    const known = heads === undefined ? 0 : heads[block];
    if (known !== 0 && known !== head) return known > head;
    this.enter(block);
    input.at++;
    const firstLength = input.varint();
    if (heads !== undefined) heads[block] = headOf(input.bytes, input.at, firstLength);
    return compareBytes(input.bytes, input.at, firstLength, target, length) > 0;
  }

  private blockStart(block: number): number {
    return this.blocksAt + this.view.getInt32(this.tableAt + block * 4, true);
  }

  private enter(block: number): void {
    const offset = this.blockStart(block);
    if (this.paged) {
      const end = block + 1 < this.blockCount ? this.blockStart(block + 1) : this.end;
      if (offset < this.inputStart || end > this.inputEnd) {
        const { bytes, start } = this.source.read(offset, end - offset);
        this.input.bytes = bytes;
        this.inputStart = start;
        this.inputEnd = start + bytes.length - 4; // The rest may be padding.
      }
    }
    this.input.at = offset - this.inputStart;
  }

  private rewindTo(block: number): void {
    this.enter(block);
    this.ordinal = block * TERMS_PER_BLOCK - 1;
  }
}

/** A term's first four bytes as an integer. Of two terms with different heads, the lower head comes first. */
function headOf(bytes: Uint8Array, start: number, length: number): number {
  let head = 0;
  for (let i = 0; i < 4; i++) head = (head << 8) | (i < length ? bytes[start + i] : 0);
  return head ^ (1 << 31);
}

/** Compares `aLength` bytes of `a` from `aStart` with the first `bLength` of `b`. */
export function compareBytes(a: Uint8Array, aStart: number, aLength: number, b: Uint8Array, bLength: number): number {
  for (let i = 0, shared = Math.min(aLength, bLength); i < shared; i++) {
    const difference = a[aStart + i] - b[i];
    if (difference !== 0) return difference;
  }
  return aLength - bLength;
}
