import { hasCode } from '../../errors.js';
import { LenientLexer } from '../../query/syntax/LenientLexer.js';
import { KEYWORDS, type Token } from '../../query/syntax/Lexer.js';
import type { IndexField } from '../IndexSchema.js';
import type { Corpus } from '../words/Corpus.js';
import { isSpelled } from '../words/slips.js';
import { wordsOf, type Word } from '../words/words.js';

/** A word of a query string that could be mistyped. */
export interface TypedWord extends Word {
  readonly text: string;
  /** The field that the query names for it. */
  readonly field: string | undefined;
  readonly fields: readonly IndexField[];
}

/** What holds for one clause, or for all those of a group. */
interface Scope {
  readonly field?: string;
  readonly excluded?: boolean;
}

const CORRECTABLE_LENGTH = /^.{3,40}$/u;

/** Operators, field names, patterns, ranges, excluded words and stop words are not spelt wrong. */
export function typedWords(corpus: Corpus, text: string, hasSyntax: boolean): TypedWord[] {
  const wordsIn = (at: number, part: string, field?: string): TypedWord[] => {
    const fields = field === undefined ? corpus.fields : corpus.namedFields.filter(({ name }) => name === field);
    return wordsOf(part)
      .map(({ folded, start, end }) => {
        return { folded, start: at + start, end: at + end, text: part.slice(start, end), field, fields };
      })
      .filter(({ folded }) => CORRECTABLE_LENGTH.test(folded) && isSpelled(folded))
      .filter(word => fields.some(({ searchAnalyzer }) => searchAnalyzer?.tokens(word.text).length));
  };
  const tokens = hasSyntax ? tokensOf(text, corpus.namedFields) : undefined;
  if (tokens === undefined) return wordsIn(0, text);
  // The lexer leaves a stray operator, and a pattern such as tele-sal*, as text.
  const isSyntax = (word: TypedWord) =>
    KEYWORDS.has(word.text) ||
    /[*?]/.test(text.charAt(word.start - 1)) ||
    /^([*~]|\?\p{L})/u.test(text.slice(word.end));
  return wantedTexts(tokens)
    .flatMap(({ token, field }) => wordsIn(token.at, token.text, field))
    .filter(word => !isSyntax(word));
}

/** Undefined for a text past a limit, which a search reads as plain words. */
function tokensOf(text: string, fields: readonly IndexField[]): Token[] | undefined {
  const names = fields.map(field => field.name);
  try {
    return new LenientLexer(text, names).run();
  } catch (error) {
    if (hasCode(error, 'LIMIT_EXCEEDED')) return undefined;
    throw error;
  }
}

/** The words and phrases that are not excluded, each with the field that is named for it. */
function wantedTexts(tokens: readonly Token[]): { token: Token; field: string | undefined }[] {
  const wanted = [];
  const groups: Scope[] = [{}];
  let clause: Scope = {};
  for (const token of tokens) {
    if (token.type === 'mustNot') clause = { ...clause, excluded: true };
    else if (token.type === 'field') clause = { ...clause, field: token.text };
    else {
      if (token.type === 'open') groups.push(clause);
      if (token.type === 'close') groups.pop();
      const isText = token.query?.kind === 'match' || token.query?.kind === 'phrase';
      if (isText && !clause.excluded) wanted.push({ token, field: clause.field });
      clause = groups.at(-1)!;
    }
  }
  return wanted;
}
