import type { Analyzer } from '../../analysis/Analyzer.js';
import { TokenBuffer } from '../../analysis/TokenBuffer.js';
import { NEXT_POSITION, SAME_POSITION, tokenTerm } from './layout.js';

const MAX_VOCABULARY_BYTES = 16 << 20;
const [NEXT, SAME, QUOTE, BACKSLASH] = Buffer.from(`${NEXT_POSITION}${SAME_POSITION}"\\`);
/** Starts the UTF-8 of a lone surrogate, and of some Korean syllables. */
const SURROGATE_LEAD = 0xed;
/** JSON's longest escape. */
const MAX_GROWTH = '\\u0000'.length;

/** Analyzes texts into ready tokens. It copies the vocabulary's bytes, since a string per token would slow feeding. */
export class TokenPrinter {
  private tokens = new TokenBuffer();
  private output = Buffer.allocUnsafe(1024);

  /** The inside of a JSON string; empty for a text without tokens. Throws when analysis does. */
  print(text: string, analyzer: Analyzer): string {
    if (this.tokens.vocabulary.byteSize > MAX_VOCABULARY_BYTES) this.tokens = new TokenBuffer();
    analyzer.run(text, this.tokens);
    const { count, positions, terms, vocabulary } = this.tokens;
    const { offsets } = vocabulary;
    let at = 0;
    for (let i = 0, next = 0; i < count; i++) {
      const term = terms[i];
      const gap = Math.max(0, positions[i] - next);
      const output = this.withRoom(at, 2 + 2 * gap + MAX_GROWTH * (offsets[term + 1] - offsets[term]));
      if (i > 0) output[at++] = positions[i] < next ? SAME : NEXT;
      for (let skipped = 0; skipped < gap; skipped++) {
        output[at++] = SAME;
        output[at++] = NEXT;
      }
      at = this.printTerm(term, at);
      next = positions[i] + 1;
    }
    return this.output.toString('utf8', 0, at);
  }

  /** Returns where it ends. */
  private printTerm(term: number, start: number): number {
    const { output } = this;
    const { vocabulary } = this.tokens;
    const { bytes, offsets } = vocabulary;
    let at = start;
    for (let from = offsets[term], end = offsets[term + 1]; from < end; from++) {
      const byte = bytes[from];
      if (byte <= NEXT || byte === SAME || byte === QUOTE || byte === BACKSLASH || byte === SURROGATE_LEAD) {
        return start + output.write(JSON.stringify(tokenTerm(vocabulary.text(term))).slice(1, -1), start);
      }
      output[at++] = byte;
    }
    if (at === start) output[at++] = SAME;
    return at;
  }

  private withRoom(used: number, more: number): Buffer {
    if (used + more > this.output.length) this.output = Buffer.concat([this.output], 2 * (used + more));
    return this.output;
  }
}
