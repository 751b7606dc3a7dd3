import type { BitSet } from '../BitSet.js';
import { END, type Postings } from '../reader.js';
import type { Deadline } from './Deadline.js';
import { reach, type DocSet } from './Matcher.js';

/**
 * The documents of many terms. The rare terms come as a set of bits. The common ones come as postings, of which the
 * first page of hits reads only the start.
 */
export class TermUnion implements DocSet {
  doc = -1;
  readonly fillsQuickly = true;
  private nextOfRare = -1;

  constructor(
    private readonly rare: BitSet | undefined,
    private readonly common: readonly Postings[],
    readonly cost: number,
    private readonly deadline: Deadline,
  ) {}

  next(): number {
    return this.doc === END ? END : this.advance(this.doc + 1);
  }

  advance(target: number): number {
    this.deadline.tick();
    if (this.nextOfRare < target) this.nextOfRare = this.rare === undefined ? END : this.rare.nextFrom(target);
    let lowest = this.nextOfRare;
    for (const postings of this.common) lowest = Math.min(lowest, reach(postings, target));
    return (this.doc = lowest);
  }

  fill(docs: BitSet): void {
    if (this.rare) docs.unite(this.rare);
    for (const postings of this.common) postings.fill(docs);
  }
}
