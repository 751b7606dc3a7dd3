import { grow } from '../../analysis/grow.js';
import type { TokenBuffer } from '../../analysis/TokenBuffer.js';
import { encodeUtf8, MAX_BYTES_PER_UNIT } from '../../analysis/utf8.js';
import type { Vocabulary } from '../../analysis/Vocabulary.js';
import { encodeLength, NORM_LENGTHS } from '../codec/norms.js';
import type { BitSet } from '../BitSet.js';
import {
  POSITION_GAP,
  type Column,
  type FieldReader,
  type TermPostings,
  type TermCursor,
  type TermEntry,
} from '../reader.js';
import { MemoryCursor } from './MemoryCursor.js';
import { MemoryPostings, type PositionSource } from './MemoryPostings.js';
import { compareTerm, TermTable } from './TermTable.js';

/** Up to this many tokens, reading them all for each word of a query costs less than sorting them. */
const FEW_TOKENS = 48;

let encoded: Uint8Array = new Uint8Array(256);

/** `offset` is the term's id in the vocabulary, and `positionsLength` its frequency. */
class MemoryEntry implements TermEntry {
  readonly docFreq = 1;
  readonly docsLength = 0;

  constructor(
    private readonly field: MemoryField,
    readonly offset: number,
    readonly positionsLength: number,
  ) {}

  get ordinal(): number {
    return this.field.ordinalOf(this.offset);
  }
}

/** One field of one document: its tokens as they came. They are sorted only when a query needs that. */
export class MemoryField implements FieldReader, PositionSource {
  readonly docCount = 1;
  name = '';
  count = 0;
  norm = 0;
  private isText = true;
  private ids: Int32Array = new Int32Array(16);
  private positions: Int32Array = new Int32Array(16);
  private length = 0;
  private readonly normBytes = new Uint8Array(1);
  private table: TermTable | undefined;
  private isSorted = false;

  constructor(private readonly vocabulary: Vocabulary) {}

  get totalLength(): number {
    return NORM_LENGTHS[this.norm];
  }

  get termCount(): number {
    return this.sorted().size;
  }

  get byteSize(): number {
    return this.ids.byteLength + this.positions.byteLength + (this.table?.byteSize ?? 0);
  }

  /** Empties it, to serve as another field. */
  reuse(name: string, isText: boolean): void {
    this.name = name;
    this.isText = isText;
    this.count = this.length = this.norm = 0;
    this.isSorted = false;
  }

  /** Adds one value of a text field. */
  addTokens({ terms, positions, count }: TokenBuffer): void {
    const start = this.count;
    const base = start === 0 ? 0 : this.positions[start - 1] + 1 + POSITION_GAP;
    this.reserve(count);
    const { ids, positions: own } = this;
    let { length } = this;
    for (let i = 0, previous = -1; i < count; previous = positions[i++]) {
      ids[start + i] = terms[i];
      own[start + i] = base + positions[i];
      // Alternatives at one position do not make a text longer.
      if (positions[i] !== previous) length++;
    }
    this.setLength(length);
  }

  /** Adds the values of any other field. One that it has already counts once. */
  addTerms(terms: readonly string[]): void {
    const ids = new Set(terms.map(term => this.vocabulary.intern(term)));
    for (let i = 0; i < this.count; i++) ids.delete(this.ids[i]);
    let at = this.count;
    this.reserve(ids.size);
    for (const id of ids) {
      this.ids[at] = id;
      this.positions[at++] = 0;
    }
    this.setLength(this.count);
  }

  norms(): Uint8Array {
    return this.normBytes;
  }

  lookup(term: string): TermEntry | undefined {
    const { vocabulary, ids, count } = this;
    const bytes = (encoded = grow(encoded, term.length * MAX_BYTES_PER_UNIT));
    const length = encodeUtf8(term, 0, term.length, bytes);
    if (this.isSorted || count > FEW_TOKENS) {
      const table = this.sorted();
      const ordinal = table.seek(bytes, length);
      if (ordinal === table.size || compareTerm(vocabulary, table.ids[ordinal], bytes, length) !== 0) return undefined;
      return new MemoryEntry(this, table.ids[ordinal], table.starts[ordinal + 1] - table.starts[ordinal]);
    }
    for (let i = 0; i < count; i++) {
      const id = ids[i];
      if (compareTerm(vocabulary, id, bytes, length) !== 0) continue;
      let freq = 1;
      while (++i < count) if (ids[i] === id) freq++;
      return new MemoryEntry(this, id, freq);
    }
    return undefined;
  }

  terms(): TermCursor {
    return new MemoryCursor(this.sorted());
  }

  fill(_entry: TermEntry, docs: BitSet): void {
    docs.add(0);
  }

  postings(entry: TermEntry): TermPostings {
    return new MemoryPostings(this, entry.offset, entry.positionsLength);
  }

  column(): Column | undefined {
    return this.isText ? undefined : { start: doc => doc * this.termCount, ordinal: index => index };
  }

  positionsOf(id: number): Int32Array {
    const { starts, positions } = this.sorted();
    const ordinal = this.ordinalOf(id);
    return positions.slice(starts[ordinal], starts[ordinal + 1]);
  }

  ordinalOf(id: number): number {
    const { bytes, offsets } = this.vocabulary;
    const length = offsets[id + 1] - offsets[id];
    encoded = grow(encoded, length);
    for (let i = 0; i < length; i++) encoded[i] = bytes[offsets[id] + i];
    return this.sorted().seek(encoded, length);
  }

  sorted(): TermTable {
    const table = (this.table ??= new TermTable(this.vocabulary));
    if (!this.isSorted) table.invert(this.ids, this.positions, this.count);
    this.isSorted = true;
    return table;
  }

  private reserve(tokens: number): void {
    this.count += tokens;
    this.isSorted = false;
    if (this.count <= this.ids.length) return;
    this.ids = grow(this.ids, this.count);
    this.positions = grow(this.positions, this.count);
  }

  private setLength(length: number): void {
    this.length = length;
    this.norm = this.normBytes[0] = encodeLength(length);
  }
}
