import type { EditedText } from './charFilters/EditedText.js';
import type { AnalyzerDefinition } from './definitions.js';
import { TermFilter } from './filters/TermFilter.js';
import { TokenBuffer } from './TokenBuffer.js';

/** A step of analysis. Its signature changes whenever its output could, and so changes the index's fingerprint. */
export interface Step {
  readonly signature: string;
  /** The step's folding of characters, if it does any. */
  normalize?(fragment: string): string;
}

export interface CharFilter extends Step {
  edit(text: string): EditedText;
}

export interface Tokenizer extends Step {
  /** Takes this step's place for queries. */
  readonly forQueries?: Tokenizer;
  /** Adds the tokens of `text` to an empty buffer. */
  tokenize(text: string, tokens: TokenBuffer): void;
}

export interface TokenFilter extends Step {
  /** Takes this step's place for queries. */
  readonly forQueries?: TokenFilter;
  /** What becomes of one word, for filters that need no context and do not cut words up. */
  formsOf?(term: string): readonly string[];
  /** Rewrites the buffer in place. */
  filter(tokens: TokenBuffer): void;
}

/** A term, and where it stands in the analyzed text. */
export interface Token {
  readonly term: string;
  /** From 0. Tokens at one position are alternatives. */
  readonly position: number;
  /** How many positions the token covers. */
  readonly positionLength: number;
  /** Offsets into the original text, in UTF-16 code units. */
  readonly start: number;
  readonly end: number;
}

/** Where an analyzer keeps its definition, so that the ES module and CommonJS builds can use each other's. */
export const DEFINITION = Symbol.for('mikro-orm-searchable.analyzer');

const MAX_SHARED_BYTES = 4 << 20;
let shared: TokenBuffer | undefined;

/** Turns text into tokens. Make one with `defineAnalyzer`, and try it with `analyze`. */
export class Analyzer {
  /** @internal */
  readonly signature: string;
  /** @internal The analyzer for queries, where a field names none of its own. */
  readonly forQueries: Analyzer;
  private readonly filters: readonly TokenFilter[];

  /** @internal */
  constructor(
    private readonly tokenizer: Tokenizer,
    filters: readonly TokenFilter[] = [],
    private readonly charFilters: readonly CharFilter[] = [],
    definition?: AnalyzerDefinition,
  ) {
    const signatures = [...charFilters, tokenizer, ...filters].map(step => step.signature);
    this.signature = JSON.stringify(definition?.version === undefined ? signatures : [definition.version, signatures]);
    this.filters = TermFilter.fuse(filters);
    const differs = [tokenizer, ...filters].some(step => step.forQueries);
    const queryFilters = filters.map(step => step.forQueries ?? step);
    this.forQueries = differs ? new Analyzer(tokenizer.forQueries ?? tokenizer, queryFilters, charFilters) : this;
    Object.defineProperty(this, DEFINITION, { value: definition });
  }

  /** @internal Folds a part of a word, such as a prefix, as a whole word would be, without splitting or stemming. */
  normalize(fragment: string): string {
    const steps: Step[] = [...this.charFilters, this.tokenizer, ...this.filters];
    return steps.reduce((text, step) => step.normalize?.(text) ?? text, fragment);
  }

  /** @internal Replaces the content of `tokens` by the tokens of `text`. */
  run(text: string, tokens: TokenBuffer): void {
    tokens.count = 0;
    this.runFrom(0, text, tokens);
  }

  /** @internal */
  tokens(text: string): Token[] {
    // A user's function may itself analyze text, so the buffer is not shared while it is in use.
    const buffer = shared ?? new TokenBuffer();
    shared = undefined;
    this.run(text, buffer);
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
    if (buffer.vocabulary.byteSize + buffer.terms.byteLength <= MAX_SHARED_BYTES) shared = buffer;
    return tokens;
  }

  private runFrom(charFilter: number, text: string, tokens: TokenBuffer): void {
    if (charFilter < this.charFilters.length) {
      const edited = this.charFilters[charFilter].edit(text);
      this.runFrom(charFilter + 1, edited.text, tokens);
      edited.restoreOffsets(tokens);
    } else {
      this.tokenizer.tokenize(text, tokens);
      for (const step of this.filters) step.filter(tokens);
    }
  }
}
