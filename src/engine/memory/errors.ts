import { SearchError, show } from '../../errors.js';

export const memoryErrors = {
  invalidName: (name: unknown) =>
    new SearchError('INVALID_VALUE', `A field's name must be a string, not ${show(name)}.`),

  redefined: (field: string) =>
    new SearchError(
      'INVALID_VALUE',
      `MemoryIndex.${field} has been added with another type or analyzer. Use the same one, or call reset() first.`,
      { field },
    ),

  invalidToken: (field: string, token: unknown) =>
    new SearchError(
      'INVALID_VALUE',
      `The tokens of MemoryIndex.${field} must be a list of strings, or of { term, position } with whole positions ` +
        `that start at 0 or more and never fall. It met ${show(token)}.`,
      { field },
    ),

  invalidId: (id: unknown) => new SearchError('INVALID_VALUE', `A query's id must be a string, not ${show(id)}.`),
};
