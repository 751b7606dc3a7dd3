import { SearchError } from '../../errors.js';
import type { IndexField } from '../IndexSchema.js';

const cannot = (owner: string, field: string, reason: string) =>
  new SearchError('INVALID_OPTION', `${owner}.${field} cannot be highlighted: ${reason}`, { entityName: owner, field });

export const highlightErrors = {
  notText: (owner: string, { name, type }: IndexField) =>
    cannot(owner, name, `it is a ${type} field. Name only text and keyword fields.`),

  notStored: (owner: string, name: string) => cannot(owner, name, 'the index has no copy of it. Set store: true.'),
};
