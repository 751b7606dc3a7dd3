import { SearchError } from '../../errors.js';

const misused = (owner: string, field: string, problem: string) =>
  new SearchError('INVALID_OPTION', `${owner}.${field} ${problem}`, { entityName: owner, field });

export const resultErrors = {
  tooDeep: (depth: number, limit: number) =>
    new SearchError(
      'LIMIT_EXCEEDED',
      `'offset' plus 'limit' is ${depth}; the most is ${limit}. To go deeper, pass each result's cursor as 'after'.`,
    ),

  invalidCursor: () =>
    new SearchError(
      'INVALID_OPTION',
      "The option 'after' is not a cursor of this search. Pass the previous result's cursor unchanged, with the " +
        'same entities, query and orderBy, or start again from the first page.',
    ),

  notSortable: (owner: string, field: string) =>
    misused(owner, field, 'cannot be sorted by. Set sortable: true on it, and leave it indexed.'),

  notStored: (owner: string, field: string) =>
    misused(owner, field, "is not stored. Set store: true on it, or take it out of 'storedFields'."),

  notCountable: (owner: string, field: string, use: string, types: readonly string[]) =>
    misused(
      owner,
      field,
      `cannot have ${use}, which needs an indexed ${types.join(' or ')} field.` +
        (types.includes('keyword') ? ' For a string, add a field with tokenize: false.' : ''),
    ),

  mixedTypes: (owner: string, field: string) =>
    misused(owner, field, 'has different types in these entities. Give them one type, or search them apart.'),
};
