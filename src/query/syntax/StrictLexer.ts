import { queryErrors } from '../errors.js';
import { MAX_EDITS, MAX_SLOP } from '../limits.js';
import { node, q } from '../q.js';
import type { Query } from '../Query.js';
import { parseRegexp } from '../regexp.js';
import { KEYWORDS, Lexer, maskEscapes, PHRASE, REGEXP, type Token } from './Lexer.js';

const WORD_CHARACTER = String.raw`(?:\\[^]|[^\s!():^[\]"{}~\\/])`;
const WORD = new RegExp(`${WORD_CHARACTER}+`, 'y');
const TILDE = new RegExp(String.raw`\s*~(${WORD_CHARACTER}*)`, 'y');
const CARET = /\s*\^(\d+(?:\.\d+)?)?/y;
const COLON = /\s*:/y;
const ALL = new RegExp(String.raw`\*\s*:\s*\*(?!${WORD_CHARACTER})`, 'y');
const SIGN = /[+!-]/y;
const NEGATIVE_NUMBER = /^-\.?\d/;
const PARENTHESIS = /[()]/y;

const PROBLEMS: Record<string, string> = {
  '"': 'this quote is never closed.',
  '/': 'this regular expression is never closed. Escape a plain slash as \\/.',
  '[': 'a range looks like [a TO b].',
  '{': 'a range looks like {a TO b}.',
  '\\': 'this backslash escapes nothing.',
};

/** Reads the tokens of Lucene's classic syntax, and throws at the first that is none. */
export class StrictLexer extends Lexer {
  protected next(at: number): Token {
    const char = this.text[at];
    if (this.match(PARENTHESIS)) {
      return char === '(' ? this.token('open', at) : this.token('close', at, undefined, this.boost());
    }
    const isValue = this.afterField && NEGATIVE_NUMBER.test(this.text.slice(at, at + 3));
    if (!isValue && this.match(SIGN)) {
      return /\s/.test(this.text.charAt(this.at))
        ? this.word(at, char)
        : this.token(char === '+' ? 'must' : 'mustNot', at);
    }
    const query = this.match(ALL) ? q.all() : (this.range() ?? this.quoted() ?? this.regexp());
    if (query) return this.token('leaf', at, query, this.boost());

    const [raw] = this.match(WORD) ?? [];
    if (raw === undefined)
      throw this.error(at, PROBLEMS[char] ?? `'${char}' has no place here. Escape it as \\${char}.`);
    const keyword = KEYWORDS.get(raw);
    if (keyword) return this.token(keyword, at);
    return this.match(COLON) ? { type: 'field', text: this.unescape(raw), at } : this.word(at, raw);
  }

  protected unescape(raw: string): string {
    return raw.replace(/\\(?:u([\da-fA-F]{4})|([^]))/g, (_, hex: string | undefined, char: string) => {
      return hex ? String.fromCharCode(parseInt(hex, 16)) : char;
    });
  }

  private word(at: number, raw: string): Token {
    let tilde = this.match(TILDE);
    const boost = this.boost();
    tilde ??= this.match(TILDE);
    if (/[*?]/.test(maskEscapes(raw))) return this.token('leaf', at, this.pattern(raw), boost);
    const text = this.unescape(raw);
    if (!tilde) return this.token('leaf', at, node('match', { text }), boost);
    const amount = tilde[1] === '' ? MAX_EDITS : Number(tilde[1]);
    if (amount < 0 || (amount > 1 && amount % 1 > 0)) {
      throw this.error(this.text.indexOf('~', tilde.index), 'a fuzzy word takes 0, 1 or 2 edits, as in trout~1.');
    }
    return this.token('leaf', at, this.fuzzy(text, amount), boost);
  }

  private quoted(): Query | undefined {
    const [raw] = this.match(PHRASE) ?? [];
    if (raw === undefined) return undefined;
    const tilde = this.match(TILDE);
    const slop = Number(tilde?.[1]);
    if (slop < 0) throw this.error(tilde!.index, 'the slop of a phrase cannot be negative.');
    if (slop > MAX_SLOP) throw queryErrors.tooFar('slop', slop);
    return this.phrase(this.unescape(raw.slice(1, -1)), tilde?.[1]);
  }

  private regexp(): Query | undefined {
    const found = this.match(REGEXP);
    if (!found) return undefined;
    parseRegexp(this.text, found.index + 1, this.at - 1);
    return node('regexp', { text: found[1] });
  }

  private boost(): string | undefined {
    const found = this.match(CARET);
    if (found && found[1] === undefined) throw this.error(this.at, "a number must follow '^', as in trout^2.");
    return found?.[1];
  }

  private error(at: number, problem: string): Error {
    return queryErrors.syntax(this.text, at, problem);
  }
}
