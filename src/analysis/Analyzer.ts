import { TokenBuffer } from './TokenBuffer.js';

/** A step of analysis. Its signature changes whenever its output could, and so changes the index's fingerprint. */
export interface Step {
  readonly signature: string;
  /** The step's folding of characters, if it does any. */
  normalize?(fragment: string): string;
}

export interface Tokenizer extends Step {
  /** Adds the tokens of `text` to an empty buffer. */
  tokenize(text: string, tokens: TokenBuffer): void;
}

export interface TokenFilter extends Step {
  /** Rewrites the buffer in place. */
  filter(tokens: TokenBuffer): void;
}

/** A token, for callers off the hot path. */
export interface Token {
  readonly term: string;
  readonly position: number;
  readonly positionLength: number;
  readonly start: number;
  readonly end: number;
}

const MAX_SHARED_BYTES = 4 << 20;
let shared = new TokenBuffer();

/** Turns text into tokens. */
export class Analyzer implements Step {
  readonly signature: string;

  constructor(
    private readonly tokenizer: Tokenizer,
    private readonly filters: readonly TokenFilter[] = [],
    private readonly queryAnalyzer?: Analyzer,
  ) {
    this.signature = JSON.stringify([tokenizer, ...filters].map(step => step.signature));
  }

  /** The analyzer for queries, where a field names none of its own. */
  get forQueries(): Analyzer {
    return this.queryAnalyzer ?? this;
  }

  /** Folds a part of a word, such as a prefix or a range's end, as a whole word would be, without splitting or stemming. */
  normalize(fragment: string): string {
    return this.tokenizer.normalize?.(fragment) ?? fragment;
  }

  /** Replaces the content of `tokens` by the tokens of `text`. */
  run(text: string, tokens: TokenBuffer): void {
    tokens.count = 0;
    this.tokenizer.tokenize(text, tokens);
    for (const step of this.filters) step.filter(tokens);
  }

  tokens(text: string): Token[] {
    const buffer = shared;
    this.run(text, buffer);
    if (buffer.vocabulary.byteSize + buffer.terms.byteLength > MAX_SHARED_BYTES) shared = new TokenBuffer();
    const tokens: Token[] = [];
    for (let i = 0; i < buffer.count; i++) {
      tokens.push({
        term: buffer.vocabulary.text(buffer.terms[i]),
        position: buffer.positions[i],
        positionLength: buffer.positionLengths[i],
        start: buffer.starts[i],
        end: buffer.ends[i],
      });
    }
    return tokens;
  }
}
