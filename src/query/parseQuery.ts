import { checkOptionNames, hasCode } from '../errors.js';
import { queryErrors } from './errors.js';
import { MAX_CLAUSES, MAX_QUERY_LENGTH } from './limits.js';
import { checkQueryOptions, type QueryOptions } from './options.js';
import { node, q } from './q.js';
import type { MinimumShouldMatch, Query } from './Query.js';
import { LenientLexer } from './syntax/LenientLexer.js';
import { Parser } from './syntax/Parser.js';
import { StrictLexer } from './syntax/StrictLexer.js';

/** How `parseQuery` reads a string. */
export interface ParseOptions extends Pick<QueryOptions, 'syntax' | 'operator' | 'minimumShouldMatch' | 'prefix'> {
  /** The fields that the string may name. Any other `word:` is text, or in strict syntax an error. Default: any. */
  allowedFields?: readonly string[];
}

/** What a search adds from its schema. */
export interface ReadOptions extends ParseOptions {
  /** The fields in which `field:(a b)` is one text. In any other, it is two values. */
  textFields?: readonly string[];
}

const PARSE_OPTIONS = ['syntax', 'operator', 'minimumShouldMatch', 'prefix', 'allowedFields'];

/** Anything that could make a text more than words. */
const SYNTAX = /[+\-!():^[\]"{}~*?\\/&|“„]|AND|OR|NOT|[^\S ]|^ | $| {2}/;

/**
 * Reads a query string into a tree. Under the default syntax, no text makes it throw.
 *
 * ```ts
 * parseQuery('+title:trout -"rainbow trout"', { syntax: 'strict' });
 * ```
 */
export function parseQuery(text: string, options: ParseOptions = {}): Query {
  if (typeof text !== 'string') throw queryErrors.notAQuery(text);
  checkOptionNames(options, PARSE_OPTIONS);
  checkQueryOptions(options);
  return readQuery(text, options);
}

/** `parseQuery` for options that are checked already. */
export function readQuery(text: string, options: ReadOptions): Query {
  try {
    return read(text, options);
  } catch (error) {
    if (!isLenient(options) || !hasCode(error, 'LIMIT_EXCEEDED')) throw error;
    return readWordsWithinLimits(text, options);
  }
}

export function isLenient({ syntax = 'lenient' }: ParseOptions): boolean {
  return syntax === 'lenient';
}

/** What lenient syntax makes of a text that is past a limit. */
export function readWordsWithinLimits(text: string, options: ParseOptions): Query {
  const words = text.trimStart().slice(0, MAX_QUERY_LENGTH).split(/\s+/, MAX_CLAUSES);
  return words[0] === '' ? q.all() : readWords(words.join(' '), options);
}

function read(text: string, options: ReadOptions): Query {
  if (text.length > MAX_QUERY_LENGTH) throw queryErrors.tooLong(text.length);
  if (text.trim() === '') return q.all();
  if (options.syntax === 'plain' || (text.length <= MAX_CLAUSES && !SYNTAX.test(text))) return readWords(text, options);
  const lexer = isLenient(options) ? new LenientLexer(text, options.allowedFields) : new StrictLexer(text);
  const tokens = lexer.run();
  if (tokens.length === 0) return readWords(text.trim().replace(/\s+/g, ' '), options);
  return withMinimum(new Parser(text, tokens, options).parse(), options.minimumShouldMatch);
}

function readWords(text: string, { operator, prefix, minimumShouldMatch }: ParseOptions): Query {
  const words = node('match', {
    text,
    operator: operator === 'and' ? operator : undefined,
    prefix: prefix || undefined,
  });
  return withMinimum(words, minimumShouldMatch);
}

/** A minimum applies to the outermost optional clauses, and never asks for more than there are. */
function withMinimum(query: Query, minimum: MinimumShouldMatch | undefined): Query {
  if (minimum === undefined) return query;
  if (query.kind === 'match') return node('match', { ...query, minimumShouldMatch: minimum });
  if (query.kind !== 'bool' || !query.should) return query;
  const minimumShouldMatch = typeof minimum === 'number' ? Math.min(minimum, query.should.length) : minimum;
  return node('bool', { ...query, minimumShouldMatch });
}
