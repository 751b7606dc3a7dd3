import type { TokenFilter } from '../../Analyzer.js';
import type { TokenArrays, TokenBuffer } from '../../TokenBuffer.js';
import { copyTokens, nextPositionIndex } from '../positions.js';
import type { Phrase, SynonymMap, SynonymMatch } from './SynonymMap.js';

type Word = Pick<Phrase['tokens'][number], 'term' | 'position' | 'positionLength'>;

/** What takes the place of matched words. */
interface Layout {
  readonly words: Word[];
  readonly width: number;
}

/**
 * An index has no room for alternatives of different lengths. So a text keeps its words and their positions, and
 * gains only its one-word synonyms; a query becomes a graph with a path for each synonym. Phrases then stay exact.
 */
export class SynonymFilter implements TokenFilter {
  /** The filter without a `forQueries` is the one for queries. */
  constructor(
    readonly signature: string,
    private readonly map: SynonymMap,
    readonly forQueries?: SynonymFilter,
  ) {}

  filter(tokens: TokenBuffer): void {
    const { vocabulary } = tokens;
    const input = tokens.take();
    const { count, positions, starts } = input;
    /** The tokens before this index reach into no later match. */
    let settled = 0;
    for (let first = 0, next, shift = 0; first < count; first = next) {
      const match = this.map.match(input, first, vocabulary);
      next = match?.next ?? nextPositionIndex(input, first);
      if (match === undefined) {
        copyTokens(input, first, next, shift, tokens);
      } else if (this.forQueries && match.targets.has(match.source)) {
        addBeside(input, first, match, shift, tokens);
      } else {
        const base = positions[first] + shift;
        const { words, width } = this.forQueries ? stacked(match.targets) : graph(match.targets);
        dropSpansInto(base, settled, tokens);
        for (const { term, position, positionLength } of words.sort((a, b) => a.position - b.position)) {
          tokens.add(
            vocabulary.intern(term),
            base + position,
            starts[first],
            endOf(input, first, next),
            positionLength,
          );
        }
        settled = tokens.count;
        shift += width - match.source.width;
      }
    }
  }
}

function addBeside(input: TokenArrays, first: number, match: SynonymMatch, shift: number, tokens: TokenBuffer): void {
  const second = nextPositionIndex(input, first);
  const position = input.positions[first] + shift;
  const end = endOf(input, first, match.next);
  copyTokens(input, first, second, shift, tokens);
  for (const target of match.targets) {
    if (target === match.source || target.width > 1) continue;
    for (const { term } of target.tokens) {
      tokens.add(tokens.vocabulary.intern(term), position, input.starts[second - 1], end, match.source.width);
    }
  }
  copyTokens(input, second, match.next, shift, tokens);
}

/** Where the last matched word ends, leaving out tokens that reach beyond it. */
function endOf(input: TokenArrays, first: number, next: number): number {
  let last = next - 1;
  while (last > first && input.positionLengths[last] > 1) last--;
  return input.ends[last];
}

/** Replacements side by side, as wide as the longest. */
function stacked(targets: ReadonlySet<Phrase>): Layout {
  const phrases = [...targets];
  return {
    words: phrases.flatMap(phrase => phrase.tokens),
    width: phrases.reduce((width, phrase) => Math.max(width, phrase.width), 0),
  };
}

/** Paths that share their first and last position and no other. */
function graph(targets: ReadonlySet<Phrase>): Layout {
  const width = [...targets].reduce((sum, phrase) => sum + phrase.width - 1, 1);
  const words: Word[] = [];
  let offset = 0;
  for (const phrase of targets) {
    for (const { term, position } of phrase.tokens) {
      const from = position === 0 ? 0 : offset + position;
      const to = position + 1 === phrase.width ? width : offset + position + 1;
      words.push({ term, position: from, positionLength: to - from });
    }
    offset += phrase.width - 1;
  }
  return { words, width };
}

/** Removes the tokens, such as whole addresses, that cover a position which is about to be rewritten. */
function dropSpansInto(position: number, from: number, tokens: TokenBuffer): void {
  let kept = from;
  for (let i = from; i < tokens.count; i++) {
    if (tokens.positions[i] + tokens.positionLengths[i] <= position) tokens.move(i, kept++);
  }
  tokens.count = kept;
}
