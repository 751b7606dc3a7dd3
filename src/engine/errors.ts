import { SearchError, show } from '../errors.js';

export const engineErrors = {
  newerFormat: (blob: string, version: number) =>
    new SearchError(
      'UNSUPPORTED_FORMAT',
      `Blob '${blob}' has format ${version}, which a newer release wrote. Upgrade mikro-orm-searchable.`,
      { blob },
    ),

  segmentTooLarge: () =>
    new SearchError('LIMIT_EXCEEDED', 'A segment would be larger than 2 GB. Index smaller documents, or store less.'),

  mismatch: (fields: readonly string[]) =>
    new SearchError(
      'INDEX_MISMATCH',
      `The stored index was built with another type, analyzer or storage option for: ${fields.join(', ')}. ` +
        'Open it with its original fields, or build a new index in an empty storage.',
    ),

  commitConflict: () =>
    new SearchError(
      'COMMIT_CONFLICT',
      'Another writer has committed to this storage since the index was opened. Open it again and repeat the changes.',
    ),

  invalidKey: (key: unknown) => new SearchError('INVALID_VALUE', `A key must be a string, not ${show(key)}.`),

  invalidEntries: (value: unknown) =>
    new SearchError('INVALID_VALUE', `putAll takes an iterable of [key, values] pairs, and met ${show(value)}.`),

  invalidIndexes: (value: unknown) =>
    new SearchError('INVALID_VALUE', `searchAll takes a list of one or more SearchIndexes, not ${show(value)}.`),

  invalidDocument: (values: unknown) =>
    new SearchError('INVALID_VALUE', `A document must be an object of field values, not ${show(values)}.`),

  notIndexed: (owner: string, field: string) =>
    new SearchError('INVALID_QUERY', `${owner}.${field} is stored but not indexed. Set index: true to search it.`, {
      entityName: owner,
      field,
    }),
};
