import { SearchError, show } from '../../errors.js';

export const discoveryErrors = {
  notText: (method: string, value: unknown) =>
    new SearchError('INVALID_QUERY', `${method} needs a string, not ${show(value)}.`),

  notAnEntity: (method: string, expected: string, value: unknown) =>
    new SearchError('INVALID_QUERY', `${method} needs ${expected}, not ${show(value)}.`),
};
