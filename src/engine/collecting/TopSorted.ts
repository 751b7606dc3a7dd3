import type { BitSet } from '../BitSet.js';
import type { Collector } from '../matching/Matcher.js';
import type { SortRanks } from './sortRanks.js';

/** A place in one segment's order. */
export interface RankedDoc {
  readonly ranks: readonly number[];
  readonly doc: number;
}

/** Keeps the first documents of one segment in a given order, then by key. */
export class TopSorted implements Collector {
  readonly minScore = -Infinity;
  /** How many documents that are not hidden were collected. */
  seen = 0;
  private readonly kept: (RankedDoc & { score: number })[] = [];
  /** The last that was kept when the list was last cut; nothing after it can enter. */
  private worst: RankedDoc | undefined = undefined;

  /** `capacity` is at least 1. Only documents past `after` are kept. */
  constructor(
    private readonly clauses: readonly SortRanks[],
    private readonly capacity: number,
    private readonly hidden: BitSet | undefined,
    private readonly after: RankedDoc | undefined,
  ) {}

  collect(doc: number, score: number): void {
    if (this.hidden !== undefined && this.hidden.has(doc)) return;
    this.seen++;
    if (this.worst !== undefined && this.comesAfter(doc, score, this.worst)) return;
    if (this.after !== undefined && !this.comesAfter(doc, score, this.after)) return;
    const ranks = this.clauses.map(clause => clause.rankOf(doc, score));
    // Cutting a list now and then beats a heap when documents arrive in the reverse order, as for "newest first".
    if (this.kept.push({ ranks, doc, score }) >= this.capacity * 2 + 64) this.worst = this.sorted().at(-1);
  }

  /** Sets the scores of those that are kept. `scoresOf` gets their documents in rising order. */
  rescore(scoresOf: (docs: number[]) => number[]): void {
    const kept = this.sorted().toSorted((a, b) => a.doc - b.doc);
    if (kept.length > 0) scoresOf(kept.map(({ doc }) => doc)).forEach((score, i) => (kept[i].score = score));
  }

  sorted() {
    this.kept.sort(compare).splice(this.capacity);
    return this.kept;
  }

  private comesAfter(doc: number, score: number, other: RankedDoc): boolean {
    for (let i = 0; i < this.clauses.length; i++) {
      const rank = this.clauses[i].rankOf(doc, score);
      if (rank !== other.ranks[i]) return rank > other.ranks[i];
    }
    return doc > other.doc;
  }
}

function compare(a: RankedDoc, b: RankedDoc): number {
  for (let i = 0; i < a.ranks.length; i++) if (a.ranks[i] !== b.ranks[i]) return a.ranks[i] < b.ranks[i] ? -1 : 1;
  return a.doc - b.doc;
}
