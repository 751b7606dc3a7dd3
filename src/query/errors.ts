import { choices, hasCode, SearchError, show } from '../errors.js';
import { MAX_CLAUSES, MAX_PATTERN_STATES, MAX_QUERY_LENGTH, MAX_SLOP, MAX_TERMS } from './limits.js';

const limit = (message: string) => new SearchError('LIMIT_EXCEEDED', message);
/** Marks errors without giving them a property that users would see. */
const ofCompletions = new WeakSet<SearchError>();

export const queryErrors = {
  syntax: (text: string, position: number, problem: string) => {
    const place = position < text.length ? `before ${show(text.slice(position))}` : 'at its end';
    return new SearchError('QUERY_SYNTAX', `The query does not parse at position ${position}, ${place}: ${problem}`, {
      position,
    });
  },

  unknownField: (field: string, known: readonly string[], position: number) =>
    new SearchError(
      'UNKNOWN_FIELD',
      `The query cannot search the field ${show(field)}, at position ${position}. ${choices(field, known, 'Fields')}`,
      { field, position },
    ),

  notAQuery: (query: unknown) =>
    new SearchError('INVALID_QUERY', `A query must be a string or a tree built with q, not ${show(query)}.`),

  unknownKind: (kind: string, known: readonly string[]) =>
    new SearchError('INVALID_QUERY', `There is no query of the kind ${show(kind)}. ${choices(kind, known, 'Kinds')}`),

  unknownProperty: (kind: string, name: string, known: readonly string[]) =>
    new SearchError('INVALID_QUERY', `q.${kind} has no setting ${show(name)}. ${choices(name, known, 'Settings')}`),

  invalidProperty: (kind: string, name: string, expected: string, value: unknown) =>
    new SearchError('INVALID_QUERY', `In q.${kind}, '${name}' must be ${expected}, not ${show(value)}.`),

  tooLong: (length: number) =>
    limit(`The query has a text of ${length} characters; the limit is ${MAX_QUERY_LENGTH}. Shorten it.`),

  tooDeep: (most: number) => limit(`The query is nested more than ${most} levels deep. Flatten it.`),

  tooManyClauses: () =>
    limit(`The query has more than ${MAX_CLAUSES} words and clauses. Shorten it, or list exact values with q.terms.`),

  tooFar: (name: string, distance: number) =>
    limit(`The query has a '${name}' of ${distance}; the limit is ${MAX_SLOP}. Lower it, or require each word alone.`),

  tooManyValues: (count: number) => limit(`q.terms has ${count} values; the limit is ${MAX_TERMS}. Split the list.`),

  tooManyCompletions: (prefix: string, most: number) => {
    const error = limit(
      `More than ${most} terms start with ${show(prefix)}, the end of a phrase. Give more of the word.`,
    );
    ofCompletions.add(error);
    return error;
  },

  patternTooLarge: () =>
    limit(`A pattern needs more than ${MAX_PATTERN_STATES} states. Shorten it, or lower its repeat counts.`),
};

export function isTooManyCompletions(error: unknown): boolean {
  return hasCode(error, 'LIMIT_EXCEEDED') && ofCompletions.has(error);
}
