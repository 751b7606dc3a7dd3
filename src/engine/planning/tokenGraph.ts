import type { Token } from '../../analysis/Analyzer.js';
import { MAX_READINGS } from '../../query/limits.js';
import type { PhraseWord } from './TermLevelQuery.js';

/** A word of a reading, and where it was typed. */
export interface Word extends PhraseWord {
  readonly start: number;
  readonly end: number;
}

/** One way through a stretch. Its words' positions count from the stretch's start. */
export interface Reading {
  readonly words: readonly Word[];
  /** How many positions it takes up. */
  readonly width: number;
}

/** The least part of a text that no token reaches out of: mostly one word, or else a synonym or a compound. */
export interface Stretch {
  readonly readings: readonly Reading[];
  /** The removed words between the stretch before and this one. */
  readonly gap: number;
  readonly start: number;
  readonly end: number;
}

/** Alternatives that go from one position to another. */
interface Edge extends Word {
  readonly to: number;
}

export function splitIntoStretches(tokens: readonly Token[]): Stretch[] {
  const stretches: Stretch[] = [];
  for (let first = 0, next = 1, reached = tokens[0]?.position; first < tokens.length; first = next++) {
    const { term, position, positionLength, start, end } = tokens[first];
    let to = position + positionLength;
    for (; next < tokens.length && tokens[next].position < to; next++) {
      to = Math.max(to, tokens[next].position + tokens[next].positionLength);
    }
    const gap = position - reached;
    reached = to;
    if (next === first + 1) {
      const words = [{ terms: [term], position: 0, start, end }];
      stretches.push({ readings: [{ words, width: positionLength }], gap, start, end });
      continue;
    }
    const graph = tokens.slice(first, next);
    stretches.push({
      readings: readingsOf(edgesOf(graph), position, to),
      gap,
      start: graph.reduce((least, token) => Math.min(least, token.start), start),
      end: graph.reduce((most, token) => Math.max(most, token.end), end),
    });
  }
  return stretches;
}

/** The reading with the most words that were each typed by themselves. */
export function asTyped(readings: readonly Reading[]): Reading {
  const typedWords = ({ words }: Reading) =>
    new Set(words.map(word => word.start)).size < words.length ? 0 : words.length;
  return readings.reduce((best, reading) => (typedWords(reading) > typedWords(best) ? reading : best));
}

/** By the position that they leave, rising. */
function edgesOf(tokens: readonly Token[]): Map<number, Edge[]> {
  const edges = new Map<number, Edge[]>();
  for (const { term, position, positionLength, start, end } of tokens) {
    const to = position + positionLength;
    const leaving = edges.get(position) ?? [];
    const twin = leaving.findIndex(edge => edge.to === to);
    if (twin < 0) leaving.push({ terms: [term], position, to, start, end });
    else if (!leaving[twin].terms.includes(term))
      leaving[twin] = { ...leaving[twin], terms: [...leaving[twin].terms, term] };
    edges.set(position, leaving);
  }
  return edges;
}

function readingsOf(edges: ReadonlyMap<number, readonly Edge[]>, from: number, to: number): Reading[] {
  // A removed word cuts a path in two. The second half starts at a position that nothing leads to.
  const entered = new Set([...edges.values()].flat().map(edge => edge.to));
  const loose = [...edges.keys()].filter(position => !entered.has(position));
  const visited = new Set<number>();
  const readings: Reading[] = [];
  for (const origin of loose) {
    if (visited.has(origin)) continue;
    const open = [{ at: origin, words: [] as Word[], width: origin === from ? 0 : removedBefore(origin) }];
    for (let path; readings.length < MAX_READINGS && (path = open.pop());) {
      const { at, words, width } = path;
      visited.add(at);
      if (at === to) readings.push({ words, width });
      else if (!edges.has(at)) {
        const resumed = resumption(at);
        open.push({ at: resumed, words, width: width + Math.max(1, removedBefore(resumed)) });
      } else {
        // The shortest step is taken first, so that the typed words are among the readings that the limit leaves.
        for (const edge of edges.get(at)!.toSorted((a, b) => b.to - a.to)) {
          const word = { terms: edge.terms, position: width, start: edge.start, end: edge.end };
          open.push({ at: edge.to, words: [...words, word], width: width + 1 });
        }
      }
    }
  }
  return readings;

  /** A path's inner positions are numbered in a row, so its second half is the next position in use, if any is. */
  function resumption(position: number): number {
    while (position < to && !edges.has(position)) position++;
    return entered.has(position) ? to : position;
  }

  function removedBefore(position: number): number {
    let first = position;
    while (first - 1 > from && !edges.has(first - 1)) first--;
    return position - first + (entered.has(first) && first < position ? 0 : 1);
  }
}
