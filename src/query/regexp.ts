import { queryErrors } from './errors.js';
import { MAX_GROUP_DEPTH } from './limits.js';

export const MAX_CODE_POINT = 0x10ffff;

/** Code points, both ends included. */
export type CodeRange = readonly [number, number];

/** A set of strings. */
export type Pattern =
  | { readonly kind: 'character'; readonly ranges: readonly CodeRange[] }
  | { readonly kind: 'sequence' | 'either' | 'both'; readonly parts: readonly Pattern[] }
  | { readonly kind: 'repeat'; readonly part: Pattern; readonly least: number; readonly most: number };

const character = (...ranges: CodeRange[]): Pattern => ({ kind: 'character', ranges });
const sequence = (parts: Pattern[]): Pattern => ({ kind: 'sequence', parts });
const codeOf = (char: string) => char.codePointAt(0)!;
const range = (from: string, to = from): CodeRange => [codeOf(from), codeOf(to)];
const literal = (text: string) => sequence([...text].map(char => character(range(char))));

const ANY_CHARACTER = character([0, MAX_CODE_POINT]);
const ANY_STRING: Pattern = { kind: 'repeat', part: ANY_CHARACTER, least: 0, most: Infinity };
const DIGIT = range('0', '9');
const CLASSES = new Map([
  ['d', [DIGIT]],
  ['s', [range(' '), range('\t', '\n'), range('\r')]],
  ['w', [DIGIT, range('a', 'z'), range('A', 'Z'), range('_')]],
]);
const REPEAT = /[?*+]|\{(\d+)(,(\d*))?\}/y;
const INTERVAL = /(\d{1,10})-(\d{1,10})>/y;
const QUOTED = /([^"]*)"/y;

/** `?` is one character, `*` is any number of them, and `\` escapes. */
export function parseWildcard(text: string): Pattern {
  const parts = (text.match(/\*+|\\?[^]/gu) ?? []).map(piece => {
    if (piece[0] === '*') return ANY_STRING;
    return piece === '?' ? ANY_CHARACTER : literal(piece.replace(/^\\(?=[^])/, ''));
  });
  return sequence(parts);
}

/** Replaces each run between a wildcard's signs. `rewrite` gets it with its escapes, and returns plain text. */
export function rewriteWildcard(text: string, rewrite: (run: string) => string): string {
  return text.replace(/(?:\\[^]?|[^*?\\])+/g, run => rewrite(run).replace(/[*?\\]/g, '\\$&'));
}

/** Reads Lucene's regular expressions. Errors point into `text`, of which the expression is `start` up to `end`. */
export function parseRegexp(text: string, start = 0, end = text.length): Pattern {
  return new RegexpParser(text.slice(start, end), (at, problem) => {
    return queryErrors.syntax(text, start + at, problem);
  }).parse();
}

class RegexpParser {
  private at = 0;

  constructor(
    private readonly text: string,
    private readonly error: (at: number, problem: string) => Error,
  ) {}

  parse(): Pattern {
    const pattern = this.either(0);
    if (this.at < this.text.length) throw this.error(this.at, "this ')' closes nothing. Escape it as \\).");
    return pattern;
  }

  private either(depth: number): Pattern {
    return this.separated('either', '|', () => this.separated('both', '&', () => this.sequence(depth)));
  }

  private separated(kind: 'either' | 'both', separator: string, read: () => Pattern): Pattern {
    const parts = [read()];
    while (this.take(separator)) parts.push(read());
    return parts.length === 1 ? parts[0] : { kind, parts };
  }

  private sequence(depth: number): Pattern {
    const parts: Pattern[] = [];
    while (this.at < this.text.length && !'|&)'.includes(this.text[this.at])) parts.push(this.repeat(depth));
    return sequence(parts);
  }

  private repeat(depth: number): Pattern {
    let part = this.atom(depth);
    for (let found; (found = this.match(REPEAT));) {
      if (++depth > MAX_GROUP_DEPTH) throw queryErrors.tooDeep(MAX_GROUP_DEPTH);
      const [sign, from, comma, to] = found;
      const least = from ? Number(from) : Number(sign === '+');
      const most = sign === '?' ? 1 : from && !comma ? least : to ? Number(to) : Infinity;
      if (least > most) throw this.error(found.index, 'the counts of a repeat must rise, as in {2,5}.');
      part = { kind: 'repeat', part, least, most };
    }
    if (this.text[this.at] === '{') throw this.error(this.at, 'a repeat looks like {2}, {2,} or {2,5}.');
    return part;
  }

  private atom(depth: number): Pattern {
    const start = this.at;
    if (this.take('.')) return ANY_CHARACTER;
    if (this.take('@')) return ANY_STRING;
    if (this.take('#')) return character();
    if (this.take('[')) return this.characterClass(start);
    if (this.take('"')) return literal(this.expect(QUOTED, start, 'this quote is never closed.')[1]);
    if (this.take('<')) {
      const [, from, to] = this.expect(INTERVAL, start, 'a range of numbers looks like <1-100>.');
      return interval(from, to);
    }
    if (!this.take('(')) return character(...(this.namedClass() ?? [range(this.character())]));
    if (depth >= MAX_GROUP_DEPTH) throw queryErrors.tooDeep(MAX_GROUP_DEPTH);
    const group = this.either(depth + 1);
    if (!this.take(')')) throw this.error(start, "this '(' is never closed.");
    return group;
  }

  private characterClass(start: number): Pattern {
    const negated = this.take('^');
    const ranges: CodeRange[] = [];
    do {
      if (this.at >= this.text.length) throw this.error(start, "this '[' is never closed.");
      ranges.push(...(this.namedClass() ?? [this.characterRange()]));
    } while (!this.take(']'));
    return { kind: 'character', ranges: negated ? complement(ranges) : ranges };
  }

  private characterRange(): CodeRange {
    const start = this.at;
    const from = this.character();
    const to = this.text[this.at + 1] !== ']' && this.take('-') ? this.character() : from;
    if (codeOf(from) > codeOf(to)) throw this.error(start, 'a range of characters must rise, as in [a-z].');
    return range(from, to);
  }

  private namedClass(): CodeRange[] | undefined {
    const letter = this.text.charAt(this.at + 1);
    if (this.text[this.at] !== '\\' || !/[a-z]/i.test(letter)) return undefined;
    const ranges = CLASSES.get(letter.toLowerCase());
    if (!ranges) throw this.error(this.at, 'the classes of characters are \\d, \\s and \\w, and their capitals.');
    this.at += 2;
    return CLASSES.has(letter) ? ranges : complement(ranges);
  }

  private character(): string {
    this.take('\\');
    if (this.at >= this.text.length) throw this.error(this.at, 'the regular expression ends too early.');
    const char = String.fromCodePoint(this.text.codePointAt(this.at)!);
    this.at += char.length;
    return char;
  }

  private take(char: string): boolean {
    if (this.text[this.at] !== char) return false;
    this.at++;
    return true;
  }

  private match(expression: RegExp): RegExpExecArray | null {
    expression.lastIndex = this.at;
    const found = expression.exec(this.text);
    if (found) this.at = expression.lastIndex;
    return found;
  }

  private expect(expression: RegExp, start: number, problem: string): RegExpExecArray {
    const found = this.match(expression);
    if (!found) throw this.error(start, problem);
    return found;
  }
}

function complement(ranges: readonly CodeRange[]): CodeRange[] {
  const gaps: CodeRange[] = [];
  let next = 0;
  for (const [from, to] of ranges.toSorted((a, b) => a[0] - b[0])) {
    if (from > next) gaps.push([next, from - 1]);
    next = Math.max(next, to + 1);
  }
  return next > MAX_CODE_POINT ? gaps : [...gaps, [next, MAX_CODE_POINT]];
}

/** The numbers between two others. Ends of one width fix the width; otherwise any leading zeros will do. */
function interval(first: string, second: string): Pattern {
  const [low, high] = [first, second].sort((a, b) => Number(a) - Number(b));
  if (low.length === high.length) return digitsBetween(low, high);
  const [from, to] = [low, high].map(end => String(Number(end)));
  const parts: Pattern[] = [];
  for (let width = from.length; width <= to.length; width++) {
    parts.push(digitsBetween(from.padStart(width, '0'), width === to.length ? to : '9'.repeat(width)));
  }
  return sequence([
    { kind: 'repeat', part: literal('0'), least: 0, most: Infinity },
    { kind: 'either', parts },
  ]);
}

function digitsBetween(from: string, to: string): Pattern {
  if (from === to) return literal(from);
  const rest = from.length - 1;
  const anyRest: Pattern = { kind: 'repeat', part: character(DIGIT), least: rest, most: rest };
  if (/^0+$/.test(from) && /^9+$/.test(to)) return sequence([character(DIGIT), anyRest]);
  const after = (digit: string, low: string, high: string) => sequence([literal(digit), digitsBetween(low, high)]);
  if (from[0] === to[0]) return after(from[0], from.slice(1), to.slice(1));
  const parts = [after(from[0], from.slice(1), '9'.repeat(rest)), after(to[0], '0'.repeat(rest), to.slice(1))];
  if (codeOf(to) - codeOf(from) > 1) parts.push(sequence([character([codeOf(from) + 1, codeOf(to) - 1]), anyRest]));
  return { kind: 'either', parts };
}
