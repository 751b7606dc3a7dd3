import { decodeDecimal, encodeNumber } from '../../src/schema/numbers.js';
import { checkQuery } from '../../src/query/checkQuery.js';
import type { BoolQuery, MatchQuery, Query, QueryValue, RangeQuery } from '../../src/query/Query.js';
import { WORD_BREAK } from '../../src/query/syntax/LenientLexer.js';

const unprintable = (kind: string) => new Error(`This q.${kind} has no form as a query string.`);

/**
 * Writes a tree as a query string for the default `operator`. What `parseQuery` gave is read back as the same tree.
 * Throws for what the syntax cannot say, such as spans.
 */
export function printQuery(query: Query): string {
  checkQuery(query);
  if (query.kind === 'bool') return printClauses(query);
  return query.kind === 'match' ? printMatch(query) : print(query);
}

function print(query: Query): string {
  const field = 'field' in query && query.field !== undefined ? `${escape(query.field)}:` : '';
  switch (query.kind) {
    case 'all':
      return '*:*';
    case 'exists':
      return `${field}*`;
    case 'match':
      return isWordList(query) ? `(${printMatch(query)})` : printMatch(query);
    case 'phrase':
      return `${field}${quote(query.text)}${query.slop ? `~${query.slop}` : ''}`;
    case 'prefix':
      return `${field}${escapeSigns(query.text)}*`;
    case 'wildcard':
      return (
        field +
        query.text.replace(/\\[*?\\]|[*?]|\\?([^])/gu, (piece, char?: string) => {
          return char === undefined ? piece : WORD_BREAK.test(char) ? `\\${char}` : char;
        })
      );
    case 'regexp':
      return `${field}/${query.text.replace(/\\[^]|\//g, piece => (piece === '/' ? '\\/' : piece))}/`;
    case 'fuzzy':
      if (query.prefixLength || query.transpositions === false) break;
      return `${field}${escape(query.text)}~${query.edits ?? ''}`;
    case 'range':
      return field + printRange(query);
    case 'bool':
      return `(${printClauses(query)})`;
    case 'boost': {
      const inner = query.query.kind === 'boost' ? `(${print(query.query)})` : print(query.query);
      return `${inner}^${decodeDecimal(encodeNumber(query.factor)!)}`;
    }
  }
  throw unprintable(query.kind);
}

function printClauses({ must = [], should = [], mustNot = [], filter = [], minimumShouldMatch }: BoolQuery): string {
  const onlyExcludes = must.length + should.length === 0;
  const hasMinimum = minimumShouldMatch !== undefined && !(onlyExcludes && minimumShouldMatch === 1);
  if (hasMinimum || filter.length > 0 || (onlyExcludes && mustNot.length === 0)) throw unprintable('bool');
  const required = must.map(clause => `+${print(clause)}`);
  const excluded = mustNot.map(clause => `NOT ${print(clause)}`);
  return [...required, should.map(print).join(' OR '), ...excluded].filter(Boolean).join(' ');
}

function isWordList({ field, text, prefix }: MatchQuery): boolean {
  return field === undefined && !prefix && /^\S+( \S+)+$/.test(text);
}

function printMatch(query: MatchQuery): string {
  const { field, text, operator, prefix } = query;
  if (query.minimumShouldMatch !== undefined || query.fuzzy) throw unprintable('match');
  if (isWordList(query)) return text.replace(/\S+/g, word => (operator === 'and' ? '+' : '') + escape(word));
  const name = field === undefined ? '' : `${escape(field)}:`;
  return prefix ? `${name}${escapeSigns(text)}*` : name + escape(text);
}

function printRange({ gt, gte, lt, lte }: RangeQuery): string {
  if ((gt !== undefined && gte !== undefined) || (lt !== undefined && lte !== undefined)) {
    throw unprintable('range');
  }
  const end = (value: QueryValue | undefined) => {
    if (value === undefined) return '*';
    return /^[\w.:+-]{1,100}$/.test(String(value)) ? String(value) : quote(String(value));
  };
  return `${gt === undefined ? '[' : '{'}${end(gt ?? gte)} TO ${end(lt ?? lte)}${lt === undefined ? ']' : '}'}`;
}

function escapeSigns(text: string): string {
  return text.replace(/[\s+\-!():^[\]"{}~*?\\/&|<>“„]|(?<=^www)\./gi, '\\$&');
}

function escape(word: string): string {
  if (word === '') return '""';
  return /^(AND|OR|NOT)$/.test(word) ? `\\${word}` : escapeSigns(word);
}

function quote(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&')}"`;
}
