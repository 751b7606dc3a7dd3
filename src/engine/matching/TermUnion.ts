import { BitSet } from '../BitSet.js';
import { END, type FieldReader, type TermEntry } from '../reader.js';
import type { Deadline } from './Deadline.js';
import type { DocSet } from './Matcher.js';

/** The start of the segment that is read first should hold about this many of the documents. */
const FIRST_MATCHES = 256;
/** More terms than this are read as they come, so that the list of them stays small. */
const MAX_WAITING_TERMS = 4096;

/** The documents of many terms, as bits. A first page of hits reads only the start of each term's postings. */
export class TermDocs {
  /** The sum of the terms' document counts. */
  cost = 0;
  private waiting: TermEntry[] = [];
  private start: BitSet | undefined = undefined;
  private whole: BitSet | undefined = undefined;

  constructor(
    private readonly reader: FieldReader,
    private readonly size: number,
    private readonly deadline: Deadline,
  ) {}

  /** It keeps `entry`. */
  add(entry: TermEntry): void {
    this.cost += entry.docFreq;
    if (this.waiting.push(entry) >= MAX_WAITING_TERMS) this.all();
  }

  /** The first document at or after `from`, or END. */
  nextFrom(from: number): number {
    const length = Math.ceil((this.size * FIRST_MATCHES) / this.cost);
    if (this.whole === undefined && from < length && length < this.size / 2) {
      const doc = (this.start ??= this.read(BitSet.ofSize(length))).nextFrom(from);
      if (doc !== END) return doc;
    }
    return this.all().nextFrom(from);
  }

  /** Callers must not change the set. */
  all(): BitSet {
    const whole = this.read((this.whole ??= BitSet.ofSize(this.size)));
    if (this.waiting.length > 0) this.waiting = [];
    return whole;
  }

  private read(docs: BitSet): BitSet {
    for (const entry of this.waiting) {
      this.deadline.tick();
      this.reader.fill(entry, docs);
    }
    return docs;
  }
}

/** One pass over a `TermDocs`, which is not asked for while `has` will do. */
export class TermUnion implements DocSet {
  doc = -1;
  readonly fillsQuickly = true;

  constructor(
    private readonly docs: () => TermDocs,
    readonly cost: number,
    private readonly deadline: Deadline,
    readonly has?: DocSet['has'],
  ) {}

  next(): number {
    return this.doc === END ? END : this.advance(this.doc + 1);
  }

  advance(target: number): number {
    this.deadline.tick();
    return (this.doc = this.docs().nextFrom(target));
  }

  fill(docs: BitSet): void {
    docs.unite(this.docs().all());
  }
}
