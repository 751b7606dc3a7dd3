import type { TokenFilter } from '../Analyzer.js';
import { sign } from '../signature.js';
import { RUNTIME_UNICODE } from '../unicode/version.js';
import { nextPositionIndex } from './positions.js';

interface WordDelimiterOptions {
  readonly splitOnCase: boolean;
  readonly splitOnDigits: boolean;
  readonly catenate: boolean;
  readonly preserveOriginal: boolean;
}

const PUNCTUATION = String.raw`[^\p{L}\p{N}\p{M}]`;
/** Between "Power" and "Shot", and between "XML" and "Parser". */
const CASE_CHANGE = String.raw`(?<=\p{Ll}\p{M}?)(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})`;
const DIGIT_CHANGE = String.raw`(?<=\p{L}\p{M}?)(?=\p{N})|(?<=\p{N})(?=\p{L})`;

/** Splits words such as PowerShot500 into parts, each at a position of its own. */
export function wordDelimiterFilter(options: WordDelimiterOptions): TokenFilter {
  const boundaries = [PUNCTUATION, options.splitOnCase && CASE_CHANGE, options.splitOnDigits && DIGIT_CHANGE];
  const boundary = new RegExp(boundaries.filter(Boolean).join('|'), 'u');
  return {
    signature: sign('wordDelimiter/1', options) + RUNTIME_UNICODE,

    filter(tokens) {
      const { vocabulary } = tokens;
      const input = tokens.take();
      const { count, terms, positions, positionLengths, starts, ends } = input;
      /** Tokens over several positions, such as whole addresses, which grow with the words under them. */
      let spans: { index: number; end: number }[] = [];
      for (let first = 0, next, shift = 0; first < count; first = next) {
        next = nextPositionIndex(input, first);
        const word = vocabulary.text(terms[first]);
        const parts = positionLengths[first] === 1 ? word.split(boundary).filter(Boolean) : [];
        const added = Math.max(parts.length - 1, 0);
        const position = positions[first] + shift;
        shift += added;

        spans = spans.filter(span => span.end > positions[first]);
        for (const { index } of spans) tokens.positionLengths[index] += added;
        for (let i = first; i < next; i++) {
          if (i === first && parts.length > 0 && !(options.preserveOriginal && parts[0] !== word)) continue;
          if (positionLengths[i] > 1) spans.push({ index: tokens.count, end: positions[i] + positionLengths[i] });
          tokens.add(terms[i], position, starts[first], ends[i], positionLengths[i] + added);
        }
        const joined = options.catenate && added > 0 ? vocabulary.intern(parts.join('')) : undefined;
        if (joined !== undefined && !tokens.repeats(joined, position, parts.length)) {
          tokens.add(joined, position, starts[first], ends[first], parts.length);
        }

        // Parts have offsets of their own only where the term is as long as its text and no token overlaps it.
        const isExact = word.length === ends[first] - starts[first] && (next === count || starts[next] >= ends[first]);
        for (let part = 0, at = 0; part < parts.length; at += parts[part++].length) {
          at = word.indexOf(parts[part], at);
          const start = starts[first] + (isExact ? at : 0);
          tokens.add(
            vocabulary.intern(parts[part]),
            position + part,
            start,
            isExact ? start + parts[part].length : ends[first],
          );
        }
      }
    },
  };
}
