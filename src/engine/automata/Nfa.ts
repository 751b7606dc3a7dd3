import { queryErrors } from '../../query/errors.js';
import { MAX_PATTERN_STATES } from '../../query/limits.js';
import type { CodeRange, Pattern } from '../../query/regexp.js';

/** Reads one character of `ranges` and goes on to all of `next`; without `ranges`, it goes on without reading. */
export interface NfaState {
  readonly id: number;
  readonly ranges: readonly CodeRange[] | undefined;
  readonly next: NfaState[];
}

/** A nondeterministic automaton, by Thompson's construction. Its size is at most the pattern's, repeats written out. */
export class Nfa {
  readonly states: NfaState[] = [];
  readonly final = this.add(undefined, []);
  readonly start: NfaState;
  private steps = 0;

  constructor(pattern: Pattern) {
    this.start = this.build(pattern, this.final);
  }

  /** Returns the state from which `pattern` leads to `end`. */
  private build(pattern: Pattern, end: NfaState): NfaState {
    // A repeat of nothing adds no states, and must end all the same.
    if (++this.steps > MAX_PATTERN_STATES * 10) throw queryErrors.patternTooLarge();
    switch (pattern.kind) {
      case 'character':
        return this.add(pattern.ranges, [end]);
      case 'sequence':
        return pattern.parts.reduceRight((next, part) => this.build(part, next), end);
      case 'either':
        return this.add(
          undefined,
          pattern.parts.map(part => this.build(part, end)),
        );
      case 'both': {
        const [first, ...others] = pattern.parts.map(part => this.build(part, end));
        return others.reduce((left, right) => this.intersect(left, right, end), first);
      }
      case 'repeat': {
        const { part, least, most } = pattern;
        let start = end;
        if (most === Infinity) {
          start = this.add(undefined, [end]);
          start.next.push(this.build(part, start));
        } else for (let i = least; i < most; i++) start = this.add(undefined, [this.build(part, start), end]);
        for (let i = 0; i < least; i++) start = this.build(part, start);
        return start;
      }
    }
  }

  /** Runs two automata that lead to `end` side by side. */
  private intersect(left: NfaState, right: NfaState, end: NfaState): NfaState {
    const pairs = new Map<number, { state: NfaState; a: NfaState; b: NfaState }>();
    const isFork = (state: NfaState) => state !== end && state.ranges === undefined;
    const pair = (a: NfaState, b: NfaState) => {
      if (a === end && b === end) return end;
      const key = a.id * MAX_PATTERN_STATES + b.id;
      if (!pairs.has(key)) {
        const reads = !isFork(a) && !isFork(b);
        const ranges = a === end || b === end ? [] : overlap(a.ranges ?? [], b.ranges ?? []);
        pairs.set(key, { state: this.add(reads ? ranges : undefined, []), a, b });
      }
      return pairs.get(key)!.state;
    };
    const start = pair(left, right);
    for (const { state, a, b } of pairs.values()) {
      if (isFork(a)) for (const next of a.next) state.next.push(pair(next, b));
      else if (isFork(b)) for (const next of b.next) state.next.push(pair(a, next));
      else if (state.ranges!.length > 0) state.next.push(pair(a.next[0], b.next[0]));
    }
    return start;
  }

  private add(ranges: NfaState['ranges'], next: NfaState[]): NfaState {
    if (this.states.length === MAX_PATTERN_STATES) throw queryErrors.patternTooLarge();
    const state = { id: this.states.length, ranges, next };
    this.states.push(state);
    return state;
  }
}

function overlap(left: readonly CodeRange[], right: readonly CodeRange[]): CodeRange[] {
  if (left.length * right.length > MAX_PATTERN_STATES) throw queryErrors.patternTooLarge();
  return left
    .flatMap(a => right.map((b): CodeRange => [Math.max(a[0], b[0]), Math.min(a[1], b[1])]))
    .filter(([from, to]) => from <= to);
}
