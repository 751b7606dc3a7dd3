import type { Pattern } from '../../query/regexp.js';
import type { Automaton } from './Automaton.js';
import { Nfa, type NfaState } from './Nfa.js';

/** A set of the NFA's states. */
interface State {
  /** Those that read a character. */
  readonly members: readonly NfaState[];
  readonly accepts: boolean;
  /** By class of characters; filled as they are met. */
  readonly next: (State | undefined)[];
}

/** The states in memory may have this many members in all. */
const MAX_CACHED_MEMBERS = 1 << 18;
const ASCII = 128;

/**
 * The terms that fit a wildcard or a regular expression. Deterministic states are made only as terms reach them, so
 * a character costs at most one pass over the pattern, however many states the whole automaton would have.
 */
export class PatternAutomaton implements Automaton {
  private readonly nfa: Nfa;
  /** The first code point of each class: characters that the pattern does not tell apart. */
  private readonly classStarts: number[];
  private readonly asciiClasses: number[];
  private readonly states = new Map<string, State>();
  private cachedMembers = 0;
  private readonly path: State[];

  constructor(pattern: Pattern) {
    this.nfa = new Nfa(pattern);
    const starts = new Set([0]);
    for (const ranges of new Set(this.nfa.states.map(state => state.ranges))) {
      for (const [from, to] of ranges ?? []) starts.add(from).add(to + 1);
    }
    this.classStarts = [...starts].sort((a, b) => a - b);
    this.asciiClasses = Array.from({ length: ASCII }, (_, code) => this.classOf(code));
    this.path = [this.stateOf([this.nfa.start])];
  }

  step(depth: number, code: number): boolean {
    const state = this.path[depth];
    const group = code < ASCII ? this.asciiClasses[code] : this.classOf(code);
    const next = (this.path[depth + 1] = state.next[group] ??= this.follow(state, code));
    return next.accepts || next.members.length > 0;
  }

  accepts(depth: number): boolean {
    return this.path[depth].accepts;
  }

  nextCode(depth: number, from: number): number {
    let lowest = Infinity;
    for (const { ranges } of this.path[depth].members) {
      for (const range of ranges!) if (range[1] >= from) lowest = Math.min(lowest, Math.max(from, range[0]));
      if (lowest === from) break;
    }
    return lowest === Infinity ? -1 : lowest;
  }

  private follow({ members }: State, code: number): State {
    const readers = members.filter(({ ranges }) => ranges!.some(range => range[0] <= code && code <= range[1]));
    return this.stateOf(readers.map(member => member.next[0]));
  }

  private stateOf(reached: readonly NfaState[]): State {
    const all = new Set(reached);
    for (const { ranges, next } of all) if (ranges === undefined) for (const state of next) all.add(state);
    const members = [...all].filter(({ ranges }) => ranges?.length).sort((a, b) => a.id - b.id);
    const accepts = all.has(this.nfa.final);
    const key = String.fromCharCode(Number(accepts), ...members.map(member => member.id));
    let state = this.states.get(key);
    if (state !== undefined) return state;
    if (this.cachedMembers > MAX_CACHED_MEMBERS) this.forget();
    this.cachedMembers += members.length + 1;
    this.states.set(key, (state = { members, accepts, next: [] }));
    return state;
  }

  private forget(): void {
    for (const state of [...this.states.values(), ...this.path]) state.next.length = 0;
    this.states.clear();
    this.cachedMembers = 0;
  }

  private classOf(code: number): number {
    const { classStarts } = this;
    let low = 0;
    for (let high = classStarts.length - 1; low < high;) {
      const middle = (low + high + 1) >>> 1;
      if (classStarts[middle] <= code) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}
