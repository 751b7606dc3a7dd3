import { END, POSITION_GAP, type DocIterator, type Postings } from '../reader.js';
import { Heap } from './Heap.js';
import { align, reach } from './Matcher.js';

/** The positions from `start` up to `end`. */
export interface Span {
  readonly start: number;
  readonly end: number;
  /** How loose the match is; a looser one scores less. */
  readonly slack: number;
}

/** Visits the documents that have the terms for a span; whether they have a span is for `list` to say. */
export abstract class Spans implements DocIterator {
  doc = -1;
  abstract readonly cost: number;

  next(): number {
    return this.doc === END ? END : this.advance(this.doc + 1);
  }

  abstract advance(target: number): number;

  /** The current document's spans, by rising start. */
  abstract list(): Span[];
}

const bySpan = (a: Span, b: Span) => a.start - b.start || a.end - b.end;

export class TermSpans extends Spans {
  readonly cost: number;

  constructor(private readonly postings: Postings) {
    super();
    this.cost = postings.cost;
  }

  advance(target: number): number {
    return (this.doc = this.postings.advance(target));
  }

  list(): Span[] {
    const positions = this.postings.positions();
    const spans: Span[] = [];
    for (let i = 0, freq = this.postings.freq(); i < freq; i++) {
      spans.push({ start: positions[i], end: positions[i] + 1, slack: 0 });
    }
    return spans;
  }
}

export class OrSpans extends Spans {
  readonly cost: number;

  constructor(private readonly clauses: readonly Spans[]) {
    super();
    this.cost = clauses.reduce((sum, clause) => sum + clause.cost, 0);
  }

  advance(target: number): number {
    return (this.doc = this.clauses.reduce((lowest, clause) => Math.min(lowest, reach(clause, target)), END));
  }

  list(): Span[] {
    return this.clauses.flatMap(clause => (clause.doc === this.doc ? clause.list() : [])).sort(bySpan);
  }
}

/** Like Lucene's, it only moves forward: for each start it takes the nearest spans, and tries no other choice. */
export class NearSpans extends Spans {
  readonly cost: number;
  private readonly rarestFirst: Spans[];

  constructor(
    private readonly clauses: readonly Spans[],
    private readonly slop: number,
    private readonly inOrder: boolean,
  ) {
    super();
    this.rarestFirst = clauses.toSorted((a, b) => a.cost - b.cost);
    this.cost = this.rarestFirst[0].cost;
  }

  advance(target: number): number {
    return (this.doc = align(this.rarestFirst, this.rarestFirst[0].advance(target)));
  }

  list(): Span[] {
    const lists = this.clauses.map(clause => clause.list());
    if (lists.some(list => list.length === 0)) return [];
    return this.inOrder ? this.ordered(lists) : this.unordered(lists);
  }

  private ordered([firsts, ...others]: Span[][]): Span[] {
    const spans: Span[] = [];
    const indexes = others.map(() => 0);
    for (const first of firsts) {
      let { end } = first;
      let slack = 0;
      for (let i = 0; i < others.length; i++) {
        while (others[i][indexes[i]].start < end) if (++indexes[i] === others[i].length) return spans;
        slack += others[i][indexes[i]].start - end;
        end = others[i][indexes[i]].end;
      }
      if (slack <= this.slop) spans.push({ start: first.start, end, slack });
    }
    return spans;
  }

  private unordered(lists: Span[][]): Span[] {
    const spans: Span[] = [];
    const cursors = lists.map(list => ({ list, index: 0, span: list[0] }));
    const heap = new Heap(cursors, (a, b) => bySpan(a.span, b.span) < 0);
    let end = cursors.reduce((latest, { span }) => Math.max(latest, span.end), 0);
    let covered = cursors.reduce((sum, { span }) => sum + span.end - span.start, 0);
    for (; ; heap.settle()) {
      const { top } = heap;
      const { start } = top.span;
      if (end - start - covered <= this.slop && (end - start <= POSITION_GAP || isOneValue(cursors))) {
        spans.push({ start, end, slack: end - start });
      }
      if (++top.index === top.list.length) return spans;
      covered -= top.span.end - start;
      top.span = top.list[top.index];
      covered += top.span.end - top.span.start;
      end = Math.max(end, top.span.end);
    }
  }
}

/** Clauses that overlap count twice as covered, and so could bridge the gap between two values of an array. */
function isOneValue(cursors: readonly { span: Span }[]): boolean {
  const spans = cursors.map(({ span }) => span).sort(bySpan);
  let reached = spans[0].end;
  for (const { start, end } of spans) {
    if (start - reached >= POSITION_GAP) return false;
    reached = Math.max(reached, end);
  }
  return true;
}

/** Those of a clause's spans that `narrow` keeps. */
export class NarrowedSpans extends Spans {
  readonly cost: number;

  constructor(
    private readonly clause: Spans,
    private readonly narrow: (spans: Span[], doc: number) => Span[],
  ) {
    super();
    this.cost = clause.cost;
  }

  advance(target: number): number {
    return (this.doc = this.clause.advance(target));
  }

  list(): Span[] {
    return this.narrow(this.clause.list(), this.doc);
  }
}

export function spansWithout(include: Spans, exclude: Spans, pre: number, post: number): Spans {
  return new NarrowedSpans(include, (spans, doc) => {
    if (spans.length === 0 || reach(exclude, doc) !== doc) return spans;
    const excluded = exclude.list();
    let index = 0;
    return spans.filter(({ start, end }) => {
      while (index < excluded.length && excluded[index].end <= start - pre) index++;
      return index === excluded.length || excluded[index].start >= end + post;
    });
  });
}
