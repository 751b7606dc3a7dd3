/**
 * Recognizes a set of terms, one code point at a time and without backtracking. It keeps a state for each depth of
 * the term that it has read last, so that the next term of a dictionary can start from the prefix that they share.
 */
export interface Automaton {
  /** Reads `code` as the character at `depth`. Returns false when no term that starts like this is accepted. */
  step(depth: number, code: number): boolean;
  /** Whether the first `depth` characters are an accepted term. */
  accepts(depth: number): boolean;
  /** The lowest code point from `from` on with which `step` at `depth` may succeed, or -1. */
  nextCode(depth: number, from: number): number;
}

export function acceptsTerm(automaton: Automaton, term: string): boolean {
  let depth = 0;
  for (const char of term) if (!automaton.step(depth++, char.codePointAt(0)!)) return false;
  return automaton.accepts(depth);
}
