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
