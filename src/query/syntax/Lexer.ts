import { queryErrors } from '../errors.js';
import { MAX_BOOST, MAX_CLAUSES, MAX_EDITS, MAX_SLOP } from '../limits.js';
import { node } from '../q.js';
import type { Query } from '../Query.js';
import { rewriteWildcard } from '../regexp.js';

export interface Token {
  readonly type: 'leaf' | 'field' | 'open' | 'close' | 'and' | 'or' | 'must' | 'mustNot';
  /** As it was typed; for a field, its name. */
  readonly text: string;
  readonly at: number;
  /** A leaf's query, as yet without a field. */
  readonly query?: Query;
  /** On a leaf or a closing parenthesis. */
  readonly boost?: number;
}

export const KEYWORDS = new Map<string, Token['type']>([
  ['AND', 'and'],
  ['&&', 'and'],
  ['OR', 'or'],
  ['||', 'or'],
  ['NOT', 'mustNot'],
]);

/** A clause has up to four tokens, and may have a group of its own. */
const MAX_TOKENS = MAX_CLAUSES * 8;

const QUOTED = String.raw`"(?:\\[^]|[^"\\])*"`;
const RANGE_END = String.raw`(${QUOTED}|[^\s\]}]{1,1024})`;
const RANGE = new RegExp(String.raw`([[{])\s*${RANGE_END}\s+TO\s+${RANGE_END}\s*([\]}])`, 'y');
const COMPARISON = new RegExp(String.raw`([<>])(=?)\s*(${QUOTED}|(?:\\[^]|[^\s()^"\\=])+)`, 'y');
const SPACE = /\s*/y;

export const PHRASE = new RegExp(QUOTED, 'y');
export const REGEXP = /\/((?:\\[^]|[^/\\])*)\//y;

/** What the strict and the lenient reading of a query string share. */
export abstract class Lexer {
  protected at = 0;
  protected readonly tokens: Token[] = [];

  constructor(protected readonly text: string) {}

  run(): Token[] {
    for (this.match(SPACE); this.at < this.text.length; this.match(SPACE)) {
      if (this.tokens.push(this.next(this.at)) > MAX_TOKENS) throw queryErrors.tooManyClauses();
    }
    return this.tokens;
  }

  /** Reads the token at `at`, which is the current place and holds no space. */
  protected abstract next(at: number): Token;

  protected abstract unescape(raw: string): string;

  protected get afterField(): boolean {
    return this.tokens.at(-1)?.type === 'field';
  }

  protected match(expression: RegExp): RegExpExecArray | null {
    expression.lastIndex = this.at;
    const found = expression.exec(this.text);
    if (found) this.at = expression.lastIndex;
    return found;
  }

  protected token(type: Token['type'], at: number, query?: Query, boost?: string): Token {
    const text = this.text.slice(at, this.at);
    return { type, text, at, query, boost: boost === undefined ? undefined : Math.min(Number(boost), MAX_BOOST) };
  }

  /** `[a TO b}`, or after a field `>=a`. */
  protected range(): Query | undefined {
    const value = (raw: string) => this.unescape(/^"[^]*"$/.test(raw) ? raw.slice(1, -1) : raw);
    const comparison = this.afterField && this.match(COMPARISON);
    if (comparison) {
      const [, sign, equal, bound] = comparison;
      return node('range', { [(sign === '>' ? 'gt' : 'lt') + (equal && 'e')]: value(bound) });
    }
    const [, open, lower, upper, close] = this.match(RANGE) ?? [];
    if (open === undefined) return undefined;
    return node('range', {
      [open === '[' ? 'gte' : 'gt']: lower === '*' ? undefined : value(lower),
      [close === ']' ? 'lte' : 'lt']: upper === '*' ? undefined : value(upper),
    });
  }

  /** `raw` holds a `*` or a `?` that is not escaped. */
  protected pattern(raw: string): Query {
    if (/^[^*?]+\*$/.test(maskEscapes(raw))) return node('prefix', { text: this.unescape(raw.slice(0, -1)) });
    return node('wildcard', { text: rewriteWildcard(raw, run => this.unescape(run)) });
  }

  protected phrase(text: string, slop: string | undefined): Query {
    return node('phrase', { text, slop: Math.min(Math.trunc(Number(slop)), MAX_SLOP) || undefined });
  }

  /** `amount` is a number of edits or, below 1, the share of the word that must be right. */
  protected fuzzy(text: string, amount: number): Query {
    const isShare = amount > 0 && amount < 1;
    const edits = isShare ? Math.trunc((1 - Math.fround(amount)) * [...text].length) : amount;
    return node('fuzzy', { text, edits: edits < MAX_EDITS ? edits : undefined });
  }
}

/** Puts two plain characters in the place of each escape, so that what is left has a meaning. */
export function maskEscapes(raw: string): string {
  return raw.includes('\\') ? raw.replace(/\\[^]/g, '__') : raw;
}
