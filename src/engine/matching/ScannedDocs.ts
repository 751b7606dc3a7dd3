import type { BitSet } from '../BitSet.js';
import { END, type DocIterator } from '../reader.js';
import type { Deadline } from './Deadline.js';

/** The documents of a segment that pass a test. Only those that are asked for are tested. */
export class ScannedDocs implements DocIterator {
  doc = -1;

  constructor(
    private readonly size: number,
    readonly cost: number,
    readonly has: (doc: number) => boolean,
    private readonly deadline: Deadline,
  ) {}

  next(): number {
    return this.advance(this.doc + 1);
  }

  advance(target: number): number {
    const { size, has, deadline } = this;
    for (let doc = target; doc < size; doc++) {
      deadline.tick();
      if (has(doc)) return (this.doc = doc);
    }
    return (this.doc = END);
  }
}

const always = () => true;

/** Every document of a segment. */
export class AllDocs extends ScannedDocs {
  constructor(size: number, deadline: Deadline) {
    super(size, size, always, deadline);
  }

  fill(docs: BitSet): void {
    const wholeWords = this.cost >>> 5;
    docs.words.fill(-1, 0, wholeWords);
    for (let doc = wholeWords * 32; doc < this.cost; doc++) docs.add(doc);
  }
}
