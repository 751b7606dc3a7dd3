import type { QueryOptions } from './options.js';
import { q } from './q.js';
import type { Query } from './Query.js';

export interface ParseOptions extends QueryOptions {
  /** The fields that exist. Any other `word:` is read as text. Default: every name is a field. */
  fields?: readonly string[];
}

const CLAUSE = /([+-]?)(?:([\w.]{1,100}):)?(?:"([^"]*)"|(\S+))/g;

/** Reads words, `"phrases"`, `field:` and a leading `+` or `-`. No text makes it throw. */
export function parseQuery(text: string, { operator = 'or', fields }: ParseOptions = {}): Query {
  if (text.trim() === '') return q.all();
  const clauses = { must: [] as Query[], should: [] as Query[], mustNot: [] as Query[] };
  for (const [whole, sign, name, phrase, word] of text.matchAll(CLAUSE)) {
    const known = name === undefined || (fields?.includes(name) ?? true);
    const field = known && name !== undefined ? { field: name } : {};
    const clause: Query =
      known && phrase !== undefined
        ? { kind: 'phrase', ...field, text: phrase }
        : { kind: 'match', ...field, text: known ? word : whole, operator: sign ? 'and' : operator };
    const occur = sign === '-' ? 'mustNot' : sign === '+' || operator === 'and' ? 'must' : 'should';
    clauses[occur].push(Object.freeze(clause));
  }
  return q.bool(clauses);
}
