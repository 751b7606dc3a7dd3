import type { BitSet } from './BitSet.js';

/*
 * What matching needs from an index. A segment implements it; so can anything else that should run every query.
 * Documents are numbered from 0, in the order of their keys.
 */

/** The document number of an exhausted iterator. It stays a small integer for V8. */
export const END = 0x3fffffff;

/** Positions left empty between two values of a field. A phrase's slop stays below it, so it never spans two. */
export const POSITION_GAP = 1024;

export interface SegmentReader {
  /** The number of documents, deleted ones included. */
  readonly size: number;
  key(doc: number): string;
  /** The document with this key, or -1. */
  find(key: string): number;
  /** Undefined when no document here has a term in the field. */
  field(name: string): FieldReader | undefined;
  stored(field: string, doc: number): string | undefined;
}

export interface FieldReader {
  /** Whether this object always holds the same terms, so that what is derived from them can be kept. */
  readonly isImmutable?: boolean;
  /** The number of documents with at least one term. */
  readonly docCount: number;
  /** The sum of the lengths that `norms` stand for. */
  readonly totalLength: number;
  readonly termCount: number;
  /** Each document's length, as `encodeLength` gives it; 0 when it has no term. */
  norms(): Uint8Array;
  lookup(term: string): TermEntry | undefined;
  terms(): TermCursor;
  /** `entry` is read at once, so a cursor can be passed and then moved. */
  postings(entry: TermEntry): TermPostings;
  /** Sets the bits of a term's documents, as far as `docs` has room. For a rare term it is far cheaper than `postings`. */
  fill(entry: TermEntry, docs: BitSet): void;
  /** Undefined for text fields. */
  column(): Column | undefined;
}

export interface TermEntry {
  /** The term's rank in its field's dictionary. */
  readonly ordinal: number;
  readonly docFreq: number;
  /** Where the postings are; only the reader that made the entry knows their meaning. */
  readonly offset: number;
  readonly docsLength: number;
  readonly positionsLength: number;
}

/** An entry that stays as it is when the cursor that it came from moves. */
export function copyEntry({ ordinal, docFreq, offset, docsLength, positionsLength }: TermEntry): TermEntry {
  return { ordinal, docFreq, offset, docsLength, positionsLength };
}

/** Walks a dictionary in byte order. It starts before the first term; a move returns false past the last. */
export interface TermCursor extends TermEntry {
  /** The current term's UTF-8 is the first `length` of these; the next move overwrites them. */
  readonly bytes: Uint8Array;
  readonly length: number;
  text(): string;
  next(): boolean;
  /** Moves, in either direction, to the first term at or after the first `length` of `target`. */
  seek(target: Uint8Array, length: number): boolean;
  seekOrdinal(ordinal: number): boolean;
}

/** Visits documents in rising order. */
export interface DocIterator {
  /** -1 before the first move, END after the last document. */
  readonly doc: number;
  /** An estimate of how many documents there are, to order iterators by. */
  readonly cost: number;
  next(): number;
  /** Moves to the first document at or after `target`, which must be past `doc`. Returns END when there is none. */
  advance(target: number): number;
}

/** The documents that hold one word: a term, or any of its alternatives. */
export interface Postings extends DocIterator {
  freq(): number;
  /** The term's positions in the current document, rising: the first `freq()` items. The caller may overwrite them. */
  positions(): Int32Array;
  /** The last document of the block that `target` falls in; at least `target`. Does not move the iterator. */
  blockEnd(target: number): number;
  /** An upper bound of `freq * weights[norm]` from `from` to `to`, inclusive. The weights must be BM25's. */
  maxImpact(from: number, to: number, weights: Float64Array): number;
  /** Sets the bit of every document. Call it on a fresh iterator, which it uses up. */
  fill(docs: BitSet): void;
}

/** The documents that hold one term. */
export interface TermPostings extends Postings {
  /**
   * Fills `into` with the first few documents from `from` to `to`, inclusive, whose impact, `freq * weights[norm]`, is
   * at least `least`; the impacts are their scores. Returns where to go on, which is past `to` when nothing is left.
   * The iterator ends on no document past that one, and must not be past a document from `from` on when it starts.
   */
  scan(from: number, to: number, least: number, weights: Float64Array, into: ScoredDocs): number;
}

/** The first `size` items are rising documents and their scores. There is room for a block of postings. */
export interface ScoredDocs {
  size: number;
  readonly docs: Int32Array;
  readonly scores: Float64Array;
}

/** Each document's terms as ordinals, rising: `ordinal(i)` for `i` from `start(doc)` up to `start(doc + 1)`. */
export interface Column {
  start(doc: number): number;
  ordinal(index: number): number;
}
