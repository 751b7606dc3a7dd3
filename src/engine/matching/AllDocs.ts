import { END, type DocIterator } from '../reader.js';

/** Every document of a segment. */
export class AllDocs implements DocIterator {
  doc = -1;

  constructor(readonly cost: number) {}

  next(): number {
    return this.advance(this.doc + 1);
  }

  advance(target: number): number {
    return (this.doc = target < this.cost ? target : END);
  }
}
