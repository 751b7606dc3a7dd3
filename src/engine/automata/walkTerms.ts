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

/** Nodes level by level, from the root, so that a node's children are read in one sweep of memory. */
interface Trie {
  readonly codes: Int32Array;
  /** A node's children are from its item up to the next node's. */
  readonly children: Int32Array;
  /** Of the term that ends at the node, or -1. */
  readonly ordinals: Int32Array;
}

/** While building, a node is its character, its depth and its ordinal. */
const NODE = 3;

/** For each field: its trie, or how many walks it has had without one. */
const tries = new WeakMap<FieldReader, Trie | number>();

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

  const { codes, children, ordinals } = trie;
  const accept = (node: number, length: number) => {
    if (automaton.accepts(length) && ordinals[node] >= 0 && cursor.seekOrdinal(ordinals[node])) visit(length);
  };
  const visitChildren = (parent: number, depth: number) => {
    deadline.tick();
    for (let node = children[parent], end = children[parent + 1], wanted = -1; node < end; node++) {
      const code = codes[node];
      if (code > wanted && (wanted = automaton.nextCode(depth, code)) < 0) return;
      if (code < wanted || !automaton.step(depth, code)) continue;
      accept(node, depth + 1);
      visitChildren(node, depth + 1);
    }
  };
  accept(0, 0);
  visitChildren(0, 0);
}

function trieOf(reader: FieldReader, deadline: Deadline): Trie | undefined {
  const known = tries.get(reader) ?? 0;
  if (typeof known !== 'number') return known;
  const trie = known === WALKS_BEFORE_BUILDING ? build(reader.terms(), deadline) : undefined;
  tries.set(reader, trie ?? known + 1);
  return trie;
}

/** Undefined when there would be too many nodes, or too deep. */
function build(cursor: TermCursor, deadline: Deadline): Trie | undefined {
  let nodes: Int32Array = Int32Array.of(0, 0, -1);
  let size = NODE;
  /** The characters of the last term. */
  const path: number[] = [];
  while (cursor.next()) {
    deadline.tick();
    if (cursor.length > MAX_DEPTH || size > MAX_NODES * NODE) return undefined;
    nodes = grow(nodes, size + cursor.length * NODE);
    let depth = 0;
    for (const character of cursor.text()) {
      const code = character.codePointAt(0)!;
      if (path[depth++] === code) continue;
      path.length = depth - 1;
      path.push(code);
      nodes[size++] = code;
      nodes[size++] = depth;
      nodes[size++] = -1;
    }
    // In byte order, a term is never the start of an earlier one, so it ends at the newest node.
    nodes[size - 1] = cursor.ordinal;
  }
  return byLevel(nodes.subarray(0, size));
}

/** A counting sort by depth of nodes that are in depth-first order. */
function byLevel(nodes: Int32Array): Trie {
  const count = nodes.length / NODE;
  const nextAt = new Int32Array(MAX_DEPTH + 2);
  for (let at = 0; at < nodes.length; at += NODE) nextAt[nodes[at + 1] + 1]++;
  for (let depth = 1; depth < nextAt.length; depth++) nextAt[depth] += nextAt[depth - 1];
  const trie = { codes: new Int32Array(count), children: new Int32Array(count + 1), ordinals: new Int32Array(count) };
  for (let at = 0; at < nodes.length; at += NODE) {
    const depth = nodes[at + 1];
    const node = nextAt[depth]++;
    trie.codes[node] = nodes[at];
    trie.children[node] = nextAt[depth + 1];
    trie.ordinals[node] = nodes[at + 2];
  }
  trie.children[count] = count;
  return trie;
}
