import type { EntityProperty } from '@mikro-orm/core';
import { isForeignKey, isPolymorphicRelation, isScalar } from './properties.js';

const MEMBER_CHAIN = /(?:\s*\??\.\s*[\w$]+(?:\(\))?)+/g;
const REFERENCE_ACCESSORS = ['$', 'get', 'getEntity', 'unwrap'];

/**
 * The paths of the relations that a function's source visibly reads, as in `this.author.company.name`. Naming one too
 * many costs only time, while an unloaded one would give a wrong document in silence.
 */
export function namedRelations(code: string, properties: readonly EntityProperty[]): string[] {
  return (code.match(MEMBER_CHAIN) ?? []).flatMap(chain => {
    const names = chain.match(/[\w$]+/g)!.filter(name => !REFERENCE_ACCESSORS.includes(name));
    const path = relationsAlong(names, properties);
    return path.length > 0 ? path.join('.') : [];
  });
}

function relationsAlong([name, ...rest]: readonly string[], properties: readonly EntityProperty[]): string[] {
  const prop = properties.find(candidate => candidate.name === name);
  if (!prop?.targetMeta || isScalar(prop) || prop.mapToPk || isPolymorphicRelation(prop)) return [];
  // The row itself tells whether there is a related one, and its key.
  if (isForeignKey(prop) && (rest.length === 0 || prop.targetMeta.primaryKeys.includes(rest[0]))) return [];
  return [name, ...relationsAlong(rest, Object.values<EntityProperty>(prop.targetMeta.properties))];
}
