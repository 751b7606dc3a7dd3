import { lowestBit } from '../BitSet.js';
import { END } from '../reader.js';
import { candidates, collectCandidates, MAX_CANDIDATES } from './candidates.js';
import { reach, type Collector, type Matcher } from './Matcher.js';

interface Clause {
  readonly matcher: Matcher;
  /** Its highest score in the current window. */
  bound: number;
  /** The sum of the bounds of this clause and those before it. */
  boundSum: number;
}

/** The most documents whose scores are added up in one go. */
const BATCH = MAX_CANDIDATES;
/** Windows are long enough to pay for computing each clause's bound. */
const MIN_WINDOW_PER_CLAUSE = 64;

// Shared, since no search is interrupted by another and each batch leaves them zeroed.
const batchScores = new Float64Array(BATCH);
const batchDocs = new Int32Array(BATCH / 32);

/**
 * Collects a disjunction by block-max MaxScore. In each window, the weakest clauses whose bounds add up to less than
 * the score to beat cannot make a hit by themselves. Only the others, the essential ones, propose documents.
 */
export class MaxScoreSearch {
  private readonly clauses: Clause[];
  private firstEssential = 0;

  constructor(
    matchers: readonly Matcher[],
    private readonly collector: Collector,
  ) {
    this.clauses = matchers.map(matcher => ({ matcher, bound: 0.5, boundSum: 0.5 }));
  }

  run(): void {
    try {
      for (let from = 0; from < END;) {
        const to = this.openWindow(from);
        while (from <= to && this.partition()) from = this.collectSome(from, to);
        from = to + 1;
      }
    } catch (error) {
      batchScores.fill(0);
      batchDocs.fill(0);
      throw error;
    }
  }

  /** Bounds and orders the clauses for the window that starts at `from`, and returns its last document. */
  private openWindow(from: number): number {
    const { clauses } = this;
    let to = END - 1;
    for (let i = Math.min(this.firstEssential, clauses.length - 1); i < clauses.length; i++) {
      const { matcher } = clauses[i];
      if (matcher.doc !== END) to = Math.min(to, matcher.blockEnd(Math.max(from, matcher.doc)));
    }
    to = Math.min(END - 1, Math.max(to, from + MIN_WINDOW_PER_CLAUSE * clauses.length));

    for (let i = 0; i < clauses.length; i++) {
      const clause = clauses[i];
      const { matcher } = clause;
      clause.bound = matcher.doc > to ? 0 : matcher.maxScore(Math.max(from, matcher.doc), to);
      // By bound per document, so that common clauses drop out first. The order changes little between windows.
      let at = i;
      for (; at > 0 && clauses[at - 1].bound * matcher.cost > clause.bound * clauses[at - 1].matcher.cost; at--) {
        clauses[at] = clauses[at - 1];
      }
      clauses[at] = clause;
    }
    let sum = 0;
    for (const clause of clauses) clause.boundSum = sum += clause.bound;
    this.firstEssential = 0;
    return to;
  }

  /** Returns whether any clause is still essential. */
  private partition(): boolean {
    const { clauses } = this;
    const { minScore } = this.collector;
    while (this.firstEssential < clauses.length && clauses[this.firstEssential].boundSum < minScore) {
      this.firstEssential++;
    }
    return this.firstEssential < clauses.length;
  }

  /** Collects the next stretch of the window and returns where the one after it starts. */
  private collectSome(from: number, to: number): number {
    const { clauses, firstEssential } = this;
    if (firstEssential === clauses.length - 1) return this.collectAlone(clauses[firstEssential].matcher, from, to);
    let lead = clauses[firstEssential].matcher;
    let first = END;
    let second = END;
    for (let i = firstEssential; i < clauses.length; i++) {
      const doc = reach(clauses[i].matcher, from);
      second = Math.min(second, Math.max(doc, first));
      if (doc < first) {
        first = doc;
        lead = clauses[i].matcher;
      }
    }
    if (first > to) return first;
    if (second - first < BATCH / 2) return this.collectBatch(first, Math.min(to, first + BATCH - 1));
    return Math.min(second, this.collectAlone(lead, first, Math.min(to, second - 1)));
  }

  /** For a stretch in which no other essential clause has a document. */
  private collectAlone(lead: Matcher, from: number, to: number): number {
    const next = lead.propose(from, to, this.collector.minScore - this.boundBefore(this.firstEssential), candidates);
    this.complete();
    return next;
  }

  private collectBatch(first: number, last: number): number {
    const { clauses, firstEssential } = this;
    const { docs, scores } = candidates;
    const { minScore } = this.collector;
    for (let i = firstEssential; i < clauses.length; i++) {
      const { matcher, bound } = clauses[i];
      const needed = minScore - (this.boundBefore(clauses.length) - bound);
      for (let from = matcher.doc; from <= last;) {
        from = matcher.propose(from, last, needed, candidates);
        for (let at = 0; at < candidates.size; at++) {
          const slot = docs[at] - first;
          batchDocs[slot >>> 5] |= 1 << slot;
          batchScores[slot] += scores[at];
        }
      }
    }
    const needed = minScore - this.boundBefore(firstEssential);
    let size = 0;
    for (let index = 0; index <= (last - first) >>> 5; index++) {
      for (let word = batchDocs[index]; word !== 0; word &= (word - 1) | 0) {
        const slot = (index << 5) | lowestBit(word);
        docs[size] = first + slot;
        if ((scores[size] = batchScores[slot]) >= needed) size++;
        batchScores[slot] = 0;
      }
      batchDocs[index] = 0;
    }
    candidates.size = size;
    this.complete();
    return last + 1;
  }

  /** Adds the other clauses to the candidates' scores, for as long as they can still be hits. */
  private complete(): void {
    const { minScore } = this.collector;
    for (let i = this.firstEssential - 1; i >= 0 && candidates.size > 0; i--) {
      this.clauses[i].matcher.rescore(candidates, false, minScore - this.boundBefore(i));
    }
    collectCandidates(this.collector);
  }

  private boundBefore(clause: number): number {
    return clause === 0 ? 0 : this.clauses[clause - 1].boundSum;
  }
}
