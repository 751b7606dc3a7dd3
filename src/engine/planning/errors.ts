import { SearchError, show } from '../../errors.js';
import { TERM_CODECS } from '../../schema/terms.js';
import type { IndexField } from '../IndexSchema.js';

const invalid = (owner: string, { name }: IndexField, problem: string) =>
  new SearchError('INVALID_QUERY', `${owner}.${name} ${problem}`, { entityName: owner, field: name });

export const planningErrors = {
  invalidValue: (owner: string, field: IndexField, value: unknown) =>
    field.type === 'geo'
      ? invalid(owner, field, 'is a geo field. Search it with q.geoDistance or q.geoBox.')
      : invalid(owner, field, `is compared with ${TERM_CODECS[field.type].expected}, not with ${show(value)}.`),

  wrongType: (owner: string, field: IndexField, kind: string, types: readonly string[]) =>
    invalid(owner, field, `is a ${field.type} field, and a ${kind} query needs a ${types.join(' or ')} field.`),

  mixedSpans: (owner: string, field: IndexField, other: string) =>
    invalid(owner, field, `and '${other}' are in one span query. Give all its terms the same field.`),
};
