import { SearchError, show } from '../../errors.js';
import type { Field } from '../../schema/field.js';

const unfit = (entity: string, { name }: Field, problem: string) =>
  new SearchError('INVALID_OPTION', `${entity}.${name} ${problem}`, { entityName: entity, field: name });

export const inspectionErrors = {
  unsupported: (method: string) =>
    new SearchError(
      'UNSUPPORTED',
      `inspector.${method} needs the embedded back end. Look into this index with the search server's own tools.`,
    ),

  notIndexed: (entity: string, field: Field) =>
    unfit(entity, field, 'has index: false, so it has no terms. Choose an indexed field.'),

  noAnalyzer: (entity: string, field: Field) =>
    unfit(entity, field, `is a ${field.type} field, which has no analyzer. Choose a text field.`),

  noPrefix: (entity: string, field: Field) =>
    unfit(entity, field, `is a ${field.type} field, whose terms have no prefixes. Leave 'prefix' out.`),

  invalidTerm: (entity: string, field: Field, expected: string, term: unknown) =>
    unfit(entity, field, `cannot hold the term ${show(term)}. Give ${expected}.`),

  unclearAnalyzer: () =>
    new SearchError('INVALID_OPTION', "Name either an 'analyzer', or both an 'entity' and a 'field'."),
};
