import { choices, SearchError, show } from '../errors.js';

export const schemaErrors = {
  invalidField: (owner: string, field: string, problem: string) =>
    new SearchError('INVALID_MAPPING', `${owner}.${field} ${problem}`, { entityName: owner, field }),

  unknownChoice: (owner: string, field: string, what: string, name: string, known: readonly string[]) =>
    schemaErrors.invalidField(owner, field, `has the unknown ${what} '${name}'. ${choices(name, known, 'Known')}`),

  invalidValue: (field: string, expected: string, value: unknown) =>
    new SearchError('INVALID_VALUE', `The field '${field}' takes ${expected}, not ${show(value)}.`, { field }),

  valueTooLong: (field: string, length: number, limit: number) =>
    new SearchError(
      'LIMIT_EXCEEDED',
      `A value of the field '${field}' has ${length} characters; the limit is ${limit}. Shorten or split it.`,
      { field },
    ),
};
