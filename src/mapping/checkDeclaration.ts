import type { EntityMetadata } from '@mikro-orm/core';
import { FIELD_OPTIONS } from '../schema/field.js';
import type { Declaration } from './declarations.js';
import { mappingErrors } from './errors.js';
import { declaredProperties, memberSource } from './properties.js';

type Rule = readonly [expected: string, holds: (value: unknown) => boolean];
/** An option without a rule is checked where it is used. */
type Rules = Readonly<Record<string, Rule | undefined>>;

const NAME: Rule = ['a string that is not empty', value => typeof value === 'string' && value !== ''];
const NAMES: Rule = ['a list of property names', value => Array.isArray(value) && value.every(NAME[1])];
const FUNCTION: Rule = [
  'a function of the entity that is not async',
  value => typeof value === 'function' && value.constructor.name !== 'AsyncFunction',
];

const SEARCHABLE: Rules = {
  name: NAME,
  only: NAMES,
  except: NAMES,
  analyzer: undefined,
  when: FUNCTION,
  dependsOn: NAMES,
  version: ['a number or a string', value => typeof value === 'number' || typeof value === 'string'],
};
const FIELD: Rules = {
  ...Object.fromEntries(FIELD_OPTIONS.map(option => [option, undefined])),
  name: NAME,
  value: FUNCTION,
  dependsOn: NAMES,
};
const EMBEDDED: Rules = { fields: NAMES };

/** Checks the shape of what was declared, which no compiler has done for JavaScript. */
export function checkDeclaration(meta: EntityMetadata, { searchable = {}, fields, embedded }: Declaration): void {
  const entity = meta.className;
  checkOptions(entity, entity, searchable, SEARCHABLE);
  fields.forEach((list, name) => list.forEach(options => checkOptions(entity, `${entity}.${name}`, options, FIELD)));
  embedded.forEach((options, name) => checkOptions(entity, `${entity}.${name}`, options, EMBEDDED));

  const known = declaredProperties(meta).map(prop => prop.name);
  for (const option of ['only', 'except'] as const) {
    const unknown = searchable[option]?.find(
      name => !known.includes(name) && !memberSource(meta.prototype as object, name),
    );
    if (unknown !== undefined) throw mappingErrors.unknownProperty(entity, unknown, `'${option}'`, known);
  }
  const contested = searchable.except?.find(name => fields.has(name) || embedded.has(name));
  if (contested !== undefined) {
    throw mappingErrors.invalidProperty(
      entity,
      contested,
      "is both a search field and in 'except'. Remove one of them.",
    );
  }
}

function checkOptions(entity: string, where: string, options: unknown, rules: Rules): void {
  if (typeof options !== 'object' || options === null) {
    throw mappingErrors.invalidOption(entity, where, 'options', 'an object, which may be empty', options);
  }
  for (const [option, value] of Object.entries(options)) {
    if (!Object.hasOwn(rules, option)) throw mappingErrors.unknownOption(entity, where, option, Object.keys(rules));
    const rule = rules[option];
    if (rule && value !== undefined && !rule[1](value)) {
      throw mappingErrors.invalidOption(entity, where, option, rule[0], value);
    }
  }
}
