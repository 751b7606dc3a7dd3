import { toUtf8 } from '../../analysis/utf8.js';
import { parseRegexp, parseWildcard } from '../../query/regexp.js';
import { compareTerms } from '../../schema/terms.js';
import { acceptsTerm, type Automaton } from '../automata/Automaton.js';
import { LevenshteinAutomaton } from '../automata/LevenshteinAutomaton.js';
import { PatternAutomaton } from '../automata/PatternAutomaton.js';
import { walkDictionary } from '../automata/walkDictionary.js';
import type { Deadline } from '../matching/Deadline.js';
import type { FieldReader, TermCursor, TermEntry } from '../reader.js';
import { containsTerm, latitudePrefixes } from './geo.js';
import type { MultiTermLeaf, NodeOf, RangeEnd, TermRange } from './TermLevelQuery.js';

/** Below this many terms, testing each is cheaper than seeking the likely ones. */
const FEW_TERMS = 256;

const automata = new WeakMap<MultiTermLeaf, Automaton>();

/** A leaf has one automaton, which keeps the states that it has made. So it serves one walk at a time. */
export function automatonOf(leaf: NodeOf<'fuzzy'>): LevenshteinAutomaton;
export function automatonOf(leaf: NodeOf<'fuzzy' | 'wildcard' | 'regexp'>): Automaton;
export function automatonOf(leaf: NodeOf<'fuzzy' | 'wildcard' | 'regexp'>): Automaton {
  let automaton = automata.get(leaf);
  if (automaton !== undefined) return automaton;
  automaton =
    leaf.kind === 'fuzzy'
      ? new LevenshteinAutomaton(leaf.text, leaf.edits, leaf.prefixLength, leaf.transpositions)
      : new PatternAutomaton(leaf.kind === 'regexp' ? parseRegexp(leaf.text) : parseWildcard(leaf.text));
  automata.set(leaf, automaton);
  return automaton;
}

/** Tells whether a term is in a leaf's set. For `fuzzy` that is any term near enough, not only the nearest 50. */
export function termTest(leaf: MultiTermLeaf): (term: string) => boolean {
  switch (leaf.kind) {
    case 'terms': {
      const terms = new Set(leaf.terms);
      return term => terms.has(term);
    }
    case 'prefix':
      return term => term.startsWith(leaf.text);
    case 'range':
      return term => isInside(term, leaf.lower, 1) && isInside(term, leaf.upper, -1);
    case 'geoDistance':
    case 'geoBox':
      return term => containsTerm(leaf, term);
    default: {
      const automaton = automatonOf(leaf);
      return term => acceptsTerm(automaton, term);
    }
  }
}

function isInside(term: string, end: RangeEnd | undefined, inward: 1 | -1): boolean {
  return end === undefined || (term === end.term ? end.inclusive : compareTerms(term, end.term) * inward > 0);
}

/** Calls `visit` once with each of a field's terms that is in a leaf's set. An entry is good only during the call. */
export function visitTerms(
  leaf: MultiTermLeaf,
  reader: FieldReader,
  deadline: Deadline,
  visit: (entry: TermEntry) => void,
): void {
  if (leaf.kind === 'terms') {
    for (const term of leaf.terms) {
      deadline.tick();
      const entry = reader.lookup(term);
      if (entry) visit(entry);
    }
    return;
  }
  const cursor = reader.terms();
  switch (leaf.kind) {
    case 'prefix':
      return visitPrefix(cursor, leaf.text, deadline, visit);
    case 'range': {
      const [first, end] = ordinalsOf(leaf, reader);
      for (let found = first < end && cursor.seekOrdinal(first); found && cursor.ordinal < end; found = cursor.next()) {
        deadline.tick();
        visit(cursor);
      }
      return;
    }
    case 'geoDistance':
    case 'geoBox':
      for (const prefix of reader.termCount < FEW_TERMS ? [''] : latitudePrefixes(leaf)) {
        visitPrefix(cursor, prefix, deadline, () => containsTerm(leaf, cursor.text()) && visit(cursor));
      }
      return;
    default:
      return walkDictionary(cursor, automatonOf(leaf), deadline, () => visit(cursor));
  }
}

export function visitPrefix(
  cursor: TermCursor,
  prefix: string,
  deadline: Deadline,
  visit: (entry: TermEntry) => unknown,
): void {
  const wanted = toUtf8(prefix);
  for (let found = cursor.seek(wanted, wanted.length); found && startsWith(cursor, wanted); found = cursor.next()) {
    deadline.tick();
    visit(cursor);
  }
}

/** A range's first ordinal, and the one after its last. */
export function ordinalsOf({ lower, upper }: TermRange, reader: FieldReader): [number, number] {
  const cursor = reader.terms();
  const ordinalAt = (term: string, after: boolean) => {
    const bytes = toUtf8(term);
    if (!cursor.seek(bytes, bytes.length)) return reader.termCount;
    return cursor.ordinal + Number(after && cursor.length === bytes.length && startsWith(cursor, bytes));
  };
  return [
    lower ? ordinalAt(lower.term, !lower.inclusive) : 0,
    upper ? ordinalAt(upper.term, upper.inclusive) : reader.termCount,
  ];
}

function startsWith({ bytes, length }: TermCursor, prefix: Uint8Array): boolean {
  if (length < prefix.length) return false;
  for (let i = prefix.length - 1; i >= 0; i--) if (bytes[i] !== prefix[i]) return false;
  return true;
}
