import { hasCode } from '../../errors.js';
import { MAX_EDITS } from '../limits.js';
import { node, q } from '../q.js';
import type { Query } from '../Query.js';
import { parseRegexp } from '../regexp.js';
import { KEYWORDS, Lexer, maskEscapes, PHRASE, REGEXP, type Token } from './Lexer.js';

const NUMBER = String.raw`\d+(?:\.\d+)?`;
const BOOST = new RegExp(String.raw`\^(${NUMBER})`, 'y');
const SLOP = /~(\d*)/y;
const WORD_SUFFIX = new RegExp(String.raw`(?<=[^])(?:~(0\.\d+|[012]?))?(?:\^(${NUMBER}))?$`);
const WORD = /(?:\\[^]?|[^\s()\\])+/y;
const URL = /(?:[a-z][a-z\d+.-]{0,30}:\/\/|www\.)(?:[^\s()]|\([^\s()]*\))+/iy;
const FIELD = /((?:\\[^]|[^\s():"\\]){1,256}):(?!\/\/)/y;
const LIKELY_FIELD = /^[\p{L}_][\p{L}\p{N}_.-]*$/u;
const TYPESET_PHRASE = /[“„][^“”„]*[”“]/y;
/** A sign leads a clause: it is no inner hyphen, no dash, and not the minus of `(-5)`. */
const SIGN = /(?<![^\s(])(?!(?<=\()-\d)[+!-](?![\s+!)-]|$)/y;
const ALL = /\*:\*(?![^\s)^])|(?<=^\s*)\*(?=\s*$|\s+(?:-\S|NOT\s|AND\s))/y;
const PARENTHESIS = /[()]/y;

/** What cannot be within one term, as far as a parser can tell: punctuation, and scripts written without spaces. */
export const WORD_BREAK =
  /[^\p{L}\p{N}\p{M}_*?]|[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;

/** Reads what is typed in a search box. Its tokens always parse: what is not Lucene's syntax becomes words. */
export class LenientLexer extends Lexer {
  /** For each open parenthesis, whether a field is named for it. */
  private readonly groups: boolean[] = [];

  constructor(
    text: string,
    private readonly fields: readonly string[] | undefined,
  ) {
    super(text);
  }

  override run(): Token[] {
    return demoteStrayOperators(dropStrayParentheses(super.run()));
  }

  protected next(at: number): Token {
    const char = this.text[at];
    if (this.match(PARENTHESIS)) {
      if (char === '(') this.groups.push(this.inField);
      else this.groups.pop();
      return char === '(' ? this.token('open', at) : this.token('close', at, undefined, this.match(BOOST)?.[1]);
    }
    if (!this.afterField && this.match(SIGN)) return this.token(char === '+' ? 'must' : 'mustNot', at);
    const query = this.match(ALL) ? q.all() : (this.range() ?? this.quoted() ?? this.regexp());
    if (query) return this.token('leaf', at, query, this.match(BOOST)?.[1]);
    if (this.match(URL)) return word(this.token('leaf', at));
    return this.field(at) ?? this.word(at);
  }

  /** Before a letter or a digit a backslash is itself, as in a Windows path. */
  protected unescape(raw: string): string {
    return raw.includes('\\') ? raw.replace(/\\([^a-zA-Z\d])|^\\(?=(?:AND|OR|NOT)$)/g, '$1') : raw;
  }

  private get inField(): boolean {
    return this.afterField || this.groups.at(-1) === true;
  }

  private field(at: number): Token | undefined {
    const isValue = this.afterField && this.text[at - 1] === ':';
    const found = !isValue && this.match(FIELD);
    if (!found) return undefined;
    const name = this.unescape(found[1]);
    if (this.fields?.includes(name) ?? LIKELY_FIELD.test(name)) return { type: 'field', text: name, at };
    this.at = at;
    return undefined;
  }

  private word(at: number): Token {
    const [whole] = this.match(WORD)!;
    const keyword = KEYWORDS.get(whole);
    if (keyword) return this.token(keyword, at);
    if (!/[~^*?]/.test(whole)) return this.token('leaf', at, node('match', { text: this.unescape(whole) }));

    const { index, 1: edits, 2: boost } = WORD_SUFFIX.exec(maskEscapes(whole))!;
    const raw = whole.slice(0, index);
    const text = this.unescape(raw);
    const plain = edits === undefined ? node('match', { text }) : this.fuzzy(text, edits ? Number(edits) : MAX_EDITS);
    return this.token('leaf', at, this.wildcard(raw) ?? plain, boost);
  }

  private wildcard(whole: string): Query | undefined {
    if (whole === '*' && this.inField) return this.pattern(whole);
    let mask = maskEscapes(whole);
    while (mask.endsWith('?')) mask = mask.slice(0, -1); // A closing question mark is punctuation.
    if (!/[*?]/.test(mask) || !/[^*?]/.test(mask)) return undefined;
    const query = this.pattern(whole.slice(0, mask.length));
    if (query.kind !== 'prefix') return this.inField || !WORD_BREAK.test(mask) ? query : undefined;
    // No term starts with 'tele-sal', so its words are looked for, the last as a prefix.
    return WORD_BREAK.test(query.text) ? node('match', { text: query.text, operator: 'and', prefix: true }) : query;
  }

  private quoted(): Query | undefined {
    const [raw] = this.match(PHRASE) ?? this.match(TYPESET_PHRASE) ?? [];
    return raw === undefined ? undefined : this.phrase(this.unescape(raw.slice(1, -1)), this.match(SLOP)?.[1]);
  }

  /** Only what stands by itself: `/usr/bin` and `/ or /` are text. */
  private regexp(): Query | undefined {
    const found = this.match(REGEXP);
    if (!found) return undefined;
    const [, text] = found;
    if (/^\S(?:[^]*\S)?$/.test(text) && /^[\s)^]?$/.test(this.text.charAt(this.at)) && isRegexp(text)) {
      return node('regexp', { text });
    }
    this.at = found.index;
    return undefined;
  }
}

function isRegexp(text: string): boolean {
  try {
    parseRegexp(text);
    return true;
  } catch (error) {
    if (hasCode(error, 'QUERY_SYNTAX')) return false;
    throw error;
  }
}

function word({ type, text, at }: Token): Token {
  return { type: 'leaf', text, at, query: node('match', { text: type === 'field' ? `${text}:` : text }) };
}

function dropStrayParentheses(tokens: readonly Token[]): Token[] {
  const kept: Token[] = [];
  const unclosed: Token[] = [];
  for (const token of tokens) {
    if (token.type === 'open') unclosed.push(token);
    if (token.type !== 'close') kept.push(token);
    else if (unclosed.length === 0) continue;
    else if (unclosed.pop() === kept.at(-1)) kept.pop();
    else kept.push(token);
  }
  const stray = new Set(unclosed);
  return kept.filter(token => !stray.has(token));
}

const STARTS_OPERAND = ['leaf', 'open'];
const STARTS_CLAUSE = [...STARTS_OPERAND, 'field', 'must', 'mustNot'];
const MAY_FOLLOW: Partial<Record<Token['type'], string[]>> = {
  field: STARTS_OPERAND,
  must: [...STARTS_OPERAND, 'field'],
  mustNot: [...STARTS_OPERAND, 'field'],
  and: STARTS_CLAUSE,
  or: STARTS_CLAUSE,
};

/** From the right, since an operator that has become a word can be the operand of the one before it. */
function demoteStrayOperators(tokens: Token[]): Token[] {
  for (let i = tokens.length - 1; i >= 0; i--) {
    const { type } = tokens[i];
    const lacksLeft = (type === 'and' || type === 'or') && !['leaf', 'close'].includes(tokens[i - 1]?.type);
    if (lacksLeft || MAY_FOLLOW[type]?.includes(tokens[i + 1]?.type) === false) tokens[i] = word(tokens[i]);
  }
  return tokens;
}
