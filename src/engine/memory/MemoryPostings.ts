import type { BitSet } from '../BitSet.js';
import { END, type ScoredDocs, type TermPostings } from '../reader.js';

/** Where a term's positions are found, if a query asks for them. */
export interface PositionSource {
  readonly norm: number;
  positionsOf(id: number): Int32Array;
}

/** The one document that holds a term. */
export class MemoryPostings implements TermPostings {
  doc = -1;
  readonly cost = 1;

  constructor(
    private readonly field: PositionSource,
    private readonly id: number,
    private readonly count: number,
  ) {}

  next(): number {
    return (this.doc = this.doc === -1 ? 0 : END);
  }

  advance(target: number): number {
    return (this.doc = target === 0 ? 0 : END);
  }

  freq(): number {
    return this.count;
  }

  positions(): Int32Array {
    return this.field.positionsOf(this.id);
  }

  blockEnd(target: number): number {
    return target === 0 ? 0 : END;
  }

  maxImpact(from: number, _to: number, weights: Float64Array): number {
    return from === 0 ? this.count * weights[this.field.norm] : 0;
  }

  scan(from: number, to: number, least: number, weights: Float64Array, into: ScoredDocs): number {
    into.docs[0] = 0;
    into.scores[0] = this.maxImpact(from, to, weights);
    into.size = Number(from === 0 && into.scores[0] >= least);
    return END;
  }

  fill(docs: BitSet): void {
    docs.add(0);
    this.doc = END;
  }
}
