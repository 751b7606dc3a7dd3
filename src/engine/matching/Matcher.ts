import type { BitSet } from '../BitSet.js';
import { END, type DocIterator, type ScoredDocs } from '../reader.js';

/** Takes a segment's matches, in rising order. */
export interface Collector {
  /** A match that scores less than this may be left out. It never falls within a segment. */
  readonly minScore: number;
  collect(doc: number, score: number): void;
}

/** Documents without scores. */
export interface DocSet extends DocIterator {
  readonly fillsQuickly?: boolean;
  fill?(docs: BitSet): void;
  /** Where testing a document costs less than moving to it. */
  readonly has?: (doc: number) => boolean;
}

/** A window of documents is at least this long, to pay for its bound. */
const MIN_WINDOW = 128;

/** How many documents a matcher proposes at a time. Few, so that the score to beat rises between two turns. */
const PROPOSALS = 64;

/**
 * The documents of one segment that match a query, deleted ones included, with their scores.
 *
 * A leaf rounds its score to single precision. Sums of such values are exact in double precision, so a score does not
 * depend on the order in which pruning happens to add its parts, unless these lie some 2^29 times apart. Then its last
 * bit may.
 */
export abstract class Matcher implements DocIterator {
  doc = -1;
  abstract readonly cost: number;
  declare readonly has: DocSet['has'];

  abstract next(): number;
  abstract advance(target: number): number;

  /** The current document's score; never negative. */
  abstract score(): number;

  /** An upper bound of the scores from `from` to `to`, inclusive. Does not move the matcher. */
  abstract maxScore(from: number, to: number): number;

  /** Up to which document, at least `target`, a `maxScore` from `target` is tight. Does not move the matcher. */
  abstract blockEnd(target: number): number;

  /** Whether `fill` costs so much less than scoring that a pruned search and a count beat one full pass. */
  get fillsQuickly(): boolean {
    return false;
  }

  /** Feeds a fresh matcher's documents to `collector`. It skips the stretches that cannot reach its `minScore`. */
  collect(collector: Collector): void {
    for (let doc = this.next(); doc !== END;) {
      const prunes = collector.minScore > 0;
      const to = prunes ? Math.min(Math.max(this.blockEnd(doc), doc + MIN_WINDOW), END - 1) : doc;
      const bound = prunes ? this.maxScore(doc, to) : Infinity;
      for (; doc <= to && bound >= collector.minScore; doc = this.next()) collector.collect(doc, this.score());
      if (doc <= to) doc = to === END - 1 ? END : this.advance(to + 1);
    }
  }

  /**
   * Fills `into` with the first few documents from `from` to `to`, inclusive; it may leave out those below `minScore`.
   * Returns where to go on, which is past `to` when nothing is left. Afterwards only documents from there on may be asked for.
   */
  propose(from: number, to: number, minScore: number, into: ScoredDocs): number {
    let size = 0;
    let doc = reach(this, from);
    for (; doc <= to && size < PROPOSALS; doc = this.next()) {
      into.docs[size] = doc;
      if ((into.scores[size] = this.score()) >= minScore) size++;
    }
    into.size = size;
    return doc;
  }

  /** Adds its scores to those of `candidates`, and drops those that stay below `minScore` or lack a required match. */
  rescore(candidates: ScoredDocs, isRequired: boolean, minScore: number): void {
    const { docs, scores, size } = candidates;
    let kept = 0;
    for (let i = 0; i < size; i++) {
      const matches = reach(this, docs[i]) === docs[i];
      if (isRequired && !matches) continue;
      docs[kept] = docs[i];
      if ((scores[kept] = scores[i] + (matches ? this.score() : 0)) >= minScore) kept++;
    }
    candidates.size = kept;
  }

  /** Sets the bit of each of a fresh matcher's documents. */
  fill(docs: BitSet): void {
    for (let doc = this.next(); doc !== END; doc = this.next()) docs.add(doc);
  }
}

/** Moves `iterator` to `target` or beyond, unless it is there already. */
export function reach(iterator: DocIterator, target: number): number {
  return iterator.doc < target ? iterator.advance(target) : iterator.doc;
}

/** Moves all to the first document that they share from `candidate` on, where `iterators[0]` stands. */
export function align(iterators: readonly DocIterator[], candidate: number): number {
  for (let i = 1; i < iterators.length && candidate !== END; i++) {
    const doc = reach(iterators[i], candidate);
    if (doc === candidate) continue;
    candidate = doc === END ? END : iterators[0].advance(doc);
    i = 0;
  }
  return candidate;
}
