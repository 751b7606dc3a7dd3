import { TokenBuffer } from '../../analysis/TokenBuffer.js';
import type { Document } from '../../schema/document.js';
import type { FileStore } from '../../storage/Storage.js';
import { compareBytes } from '../codec/DictionaryCursor.js';
import type { IndexSchema } from '../IndexSchema.js';
import type { Work } from '../merging/slices.js';
import { DocumentBuffer } from './DocumentBuffer.js';
import type { Segment } from './Segment.js';

const MAX_IDLE_VOCABULARY_BYTES = 4 << 20;
/** A rough cost of a key in a list. */
const BYTES_PER_DELETE = 64;
/** Seeking a key costs about as much as stepping over this many. */
const STEPS_PER_SEEK = 32;
/** Under a millisecond of keys. */
const STEP = 512;

/** Lent from batch to batch, so that one of a single document still finds its stems cached. */
let idleTokens: TokenBuffer | undefined;

/** The changes between two flushes. */
export class Batch {
  private pending: { buffer: DocumentBuffer; tokens: TokenBuffer } | undefined;
  private lentBytes = 0;
  private readonly deleted: string[] = [];
  private segment: Segment | undefined;

  constructor(private readonly schema: IndexSchema) {}

  get byteSize(): number {
    const { pending } = this;
    const documents = pending ? pending.buffer.byteSize + pending.tokens.vocabulary.byteSize - this.lentBytes : 0;
    return documents + this.deleted.length * BYTES_PER_DELETE;
  }

  put(document: Document): void {
    if (this.pending === undefined) {
      const tokens = idleTokens ?? new TokenBuffer();
      idleTokens = undefined;
      this.lentBytes = tokens.vocabulary.byteSize;
      this.pending = { buffer: new DocumentBuffer(this.schema, tokens), tokens };
    }
    this.pending.buffer.put(document);
  }

  delete(key: string): void {
    this.pending?.buffer.delete(key);
    this.deleted.push(key);
  }

  /** The new documents, if there are any. No change may follow. */
  *toSegment(files: FileStore | undefined): Work<Segment | undefined> {
    if (this.pending === undefined) return this.segment;
    const { buffer, tokens } = this.pending;
    this.segment = yield* buffer.toSegment(files);
    this.pending = undefined;
    if (tokens.vocabulary.byteSize + tokens.terms.byteLength < MAX_IDLE_VOCABULARY_BYTES) idleTokens = tokens;
    return this.segment;
  }

  /** The documents of an older segment that this batch replaces or deletes. Call it after `toSegment`. */
  *supersededIn(older: Segment): Work<number[]> {
    const docs = this.segment ? yield* sharedKeys(this.segment, older) : [];
    for (let i = 0; i < this.deleted.length; i++) {
      const doc = older.find(this.deleted[i]);
      if (doc >= 0) docs.push(doc);
      if (i % STEP === STEP - 1) yield;
    }
    return docs;
  }
}

/** The documents of `older` whose keys `fresh` has too. */
function* sharedKeys(fresh: Segment, older: Segment): Work<number[]> {
  const docs: number[] = [];
  const wanted = fresh.keys();
  const keys = older.keys();
  const seeks = fresh.size * STEPS_PER_SEEK < older.size;
  const order = () => compareBytes(keys.bytes, 0, keys.length, wanted.bytes, wanted.length);
  keys.next();
  for (let work = 1; wanted.next(); work++) {
    while (order() < 0) {
      if (!(seeks ? keys.seek(wanted.bytes, wanted.length) : keys.next())) return docs;
      if (++work % STEP === 0) yield;
    }
    if (order() === 0) docs.push(keys.ordinal);
    if (work % STEP === 0) yield;
  }
  return docs;
}
