import { choices, messageOf, SearchError, show } from '../errors.js';
import type { Field, FieldType } from '../schema/field.js';

const invalid = (entity: string, message: string, field?: string) =>
  new SearchError('INVALID_MAPPING', message, { entityName: entity, field });

export const mappingErrors = {
  notAnEntity: (value: unknown) =>
    new SearchError('INVALID_MAPPING', `defineSearchable takes a class or an EntitySchema, not ${show(value)}.`),

  noDecoratorMetadata: (property: string) =>
    new SearchError(
      'INVALID_MAPPING',
      `The decorator of '${property}' got no metadata. Use TypeScript 5.2 or later, or defineSearchable.`,
    ),

  unknownProperty: (entity: string, property: string, usedBy: string, known: readonly string[]) =>
    invalid(
      entity,
      `${entity} has no property '${property}', which ${usedBy} names. ${choices(property, known, 'Properties')}`,
      property,
    ),

  unknownOption: (entity: string, where: string, option: string, known: readonly string[]) =>
    invalid(entity, `${where} has the unknown option '${option}'. ${choices(option, known, 'Options')}`),

  invalidOption: (entity: string, where: string, option: string, expected: string, value: unknown) =>
    invalid(entity, `${where} has ${option}: ${show(value)}. Use ${expected}.`),

  invalidProperty: (entity: string, property: string, problem: string) =>
    invalid(entity, `${entity}.${property} ${problem}`, property),

  endlessEmbedding: (entity: string, property: string) =>
    invalid(
      entity,
      `${entity}.${property} embeds itself without end, since its 'fields' lead back to it. End each path in a ` +
        'property that is not a relation.',
      property,
    ),

  invalidEntity: (entity: string, problem: string) => invalid(entity, `${entity} ${problem}`),

  invalidKey: (entity: string, key: unknown) =>
    new SearchError('INVALID_VALUE', `${show(key)} is not a primary key of ${entity}. Pass keys or entities.`, {
      entityName: entity,
    }),

  needsType: (entity: string, { name, type }: Field, needed: FieldType) =>
    invalid(
      entity,
      `The function of ${entity}.${name} returns a ${needed} value, but the field has no type and was taken as ` +
        `${type}. Add type: '${needed}' to its options.`,
      name,
    ),

  rowFailed: (entity: string, key: unknown, cause: unknown) =>
    new SearchError(
      'INDEXING_FAILED',
      `${entity} ${[key].flat().map(String).join(', ')} could not be indexed, and no search finds it until it is ` +
        `saved again or re-indexed: ${messageOf(cause)}`,
      { entityName: entity, key, cause },
    ),
};
