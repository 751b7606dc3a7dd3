import { grow } from '../../analysis/grow.js';
import type { Deadline } from '../matching/Deadline.js';
import type { FieldReader, TermCursor } from '../reader.js';
import type { Automaton } from './Automaton.js';
import { walkDictionary } from './walkDictionary.js';

/** Smaller dictionaries are walked quickly as they are; a larger one's trie would take too much memory. */
const MIN_TERMS = 2000;
const MAX_TERMS = 500_000;
const MAX_NODES = 2_000_000;
/** The walk recurses. */
const MAX_DEPTH = 1000;
/** Building costs about this many walks of the dictionary. */
const WALKS_BEFORE_BUILDING = 8;

/** A node is its character, the node after its subtree, and the ordinal of the term that ends there or -1. */
const NODE = 3;

/** For each field: its trie, or how many walks it has had without one. */
const tries = new WeakMap<FieldReader, Int32Array | number>();

/**
 * Like `walkDictionary`, for automata that leap thousands of times, as those of fuzzy queries do. A field that gets
 * such queries often has its terms unpacked into a trie, in which a leap is one read.
 */
export function walkTerms(
  reader: FieldReader,
  cursor: TermCursor,
  automaton: Automaton,
  deadline: Deadline,
  visit: (length: number) => void,
): void {
  const { isImmutable, termCount } = reader;
  const trie = isImmutable && termCount >= MIN_TERMS && termCount <= MAX_TERMS ? trieOf(reader, deadline) : undefined;
  if (trie === undefined) return walkDictionary(cursor, automaton, deadline, visit);

  const accept = (node: number, length: number) => {
    if (trie[node + 2] >= 0 && automaton.accepts(length) && cursor.seekOrdinal(trie[node + 2])) visit(length);
  };
  const visitChildren = (parent: number, depth: number) => {
    deadline.tick();
    for (let node = parent + NODE, end = trie[parent + 1], wanted = -1; node < end; node = trie[node + 1]) {
      const code = trie[node];
      if (code > wanted && (wanted = automaton.nextCode(depth, code)) < 0) return;
      if (code < wanted || !automaton.step(depth, code)) continue;
      accept(node, depth + 1);
      visitChildren(node, depth + 1);
    }
  };
  accept(0, 0);
  visitChildren(0, 0);
}

function trieOf(reader: FieldReader, deadline: Deadline): Int32Array | undefined {
  const known = tries.get(reader) ?? 0;
  if (typeof known !== 'number') return known;
  const trie = known === WALKS_BEFORE_BUILDING ? build(reader.terms(), deadline) : undefined;
  tries.set(reader, trie ?? known + 1);
  return trie;
}

/** Nodes in depth-first order, from the root. Undefined when there would be too many, or too deep. */
function build(cursor: TermCursor, deadline: Deadline): Int32Array | undefined {
  let trie: Int32Array = Int32Array.of(0, 0, -1);
  let size = NODE;
  /** The nodes of the last term, from the root. */
  const path = [0];
  const closeBelow = (depth: number) => {
    while (path.length > depth + 1) trie[path.pop()! + 1] = size;
  };
  while (cursor.next()) {
    deadline.tick();
    if (cursor.length > MAX_DEPTH || size > MAX_NODES * NODE) return undefined;
    trie = grow(trie, size + cursor.length * NODE);
    let depth = 0;
    for (const character of cursor.text()) {
      const code = character.codePointAt(0)!;
      if (++depth < path.length && trie[path[depth]] === code) continue;
      closeBelow(depth - 1);
      path.push(size);
      trie[size] = code;
      trie[size + 2] = -1;
      size += NODE;
    }
    trie[path[depth] + 2] = cursor.ordinal;
  }
  closeBelow(-1);
  return trie.slice(0, size);
}
