import { compareTerms } from '../../schema/terms.js';
import type { BitSet } from '../BitSet.js';
import type { Collector } from '../matching/Matcher.js';
import type { SegmentReader } from '../reader.js';

export interface ScoredDoc {
  readonly reader: SegmentReader;
  readonly doc: number;
  readonly score: number;
}

/** Keeps the best documents, by score and then by key, and any one of the rest, which shows that there are more. */
export class TopScores implements Collector {
  minScore = -Infinity;
  /** How many documents that are not hidden were collected in the current segment. */
  seen = 0;
  /** The worst is at the root. */
  private readonly heap: ScoredDoc[] = [];
  private spare: ScoredDoc | undefined = undefined;
  /** The lowest score that can still enter. */
  private entryScore = -Infinity;
  private reader!: SegmentReader;
  private hidden: BitSet | undefined = undefined;
  private prune = true;
  private firstTied = 0;

  /**
   * `capacity` is at least 1. Documents that score above `ceiling` were on earlier pages. More than `capacity`
   * documents are known to score `floor` or above.
   */
  constructor(
    private readonly capacity: number,
    private readonly floor = -Infinity,
    private readonly ceiling = Infinity,
  ) {}

  /** Whether matchers may have left out documents of the current segment. */
  get pruned(): boolean {
    return this.minScore !== -Infinity;
  }

  /** Of the documents that score the ceiling, those before `firstTied` were on earlier pages too. */
  startSegment(reader: SegmentReader, hidden: BitSet | undefined, prune: boolean, firstTied = 0): void {
    this.firstTied = firstTied;
    this.reader = reader;
    this.hidden = hidden;
    this.prune = prune;
    this.seen = 0;
    this.require(this.spare ? this.heap[0].score : -Infinity);
  }

  collect(doc: number, score: number): void {
    if (this.hidden !== undefined && this.hidden.has(doc)) return;
    this.seen++;
    if (score < this.entryScore) return;
    if (score >= this.ceiling && (score > this.ceiling || doc < this.firstTied)) return;
    const { heap, reader } = this;
    const entry = { reader, doc, score };
    if (heap.length < this.capacity) return this.insert(entry);
    if (compare(entry, heap[0]) < 0) {
      this.spare = heap[0];
      this.replaceWorst(entry);
    } else {
      this.spare = entry;
      if (score === heap[0].score) return this.require(justAbove(score)); // The keys after it are higher still.
    }
    this.require(heap[0].reader === reader ? justAbove(heap[0].score) : heap[0].score);
  }

  /** Best first, and then the spare one. It empties the heap, which is quicker than a sort. */
  sorted(): ScoredDoc[] {
    const { heap, spare } = this;
    const sorted = spare ? [spare] : [];
    while (heap.length > 0) {
      sorted.push(heap[0]);
      const last = heap.pop()!;
      if (heap.length > 0) this.replaceWorst(last);
    }
    return sorted.reverse();
  }

  private require(score: number): void {
    this.entryScore = Math.max(score, this.floor);
    this.minScore = this.prune ? this.entryScore : -Infinity;
  }

  private insert(entry: ScoredDoc): void {
    const { heap } = this;
    let at = heap.length;
    for (; at > 0 && compare(heap[(at - 1) >> 1], entry) < 0; at = (at - 1) >> 1) heap[at] = heap[(at - 1) >> 1];
    heap[at] = entry;
  }

  private replaceWorst(entry: ScoredDoc): void {
    const { heap } = this;
    let at = 0;
    for (let child = 1; child < heap.length; at = child, child = child * 2 + 1) {
      if (child + 1 < heap.length && compare(heap[child + 1], heap[child]) > 0) child++;
      if (compare(heap[child], entry) < 0) break;
      heap[at] = heap[child];
    }
    heap[at] = entry;
  }
}

/** Negative when `a` ranks first. Within a segment, documents are in key order. */
function compare(a: ScoredDoc, b: ScoredDoc): number {
  if (a.score !== b.score) return a.score > b.score ? -1 : 1;
  return a.reader === b.reader ? a.doc - b.doc : compareTerms(a.reader.key(a.doc), b.reader.key(b.doc));
}

function justAbove(score: number): number {
  return score + Math.max(score * Number.EPSILON, Number.MIN_VALUE);
}
