import { Utils, type EntityManager, type EntityMetadata } from '@mikro-orm/core';
import type { OrderBy } from '../engine/collecting/order.js';
import { serviceErrors } from './errors.js';
import { Scope } from './Scope.js';

/* Turns options that speak of entities into ones that speak of indexes. */

/** One scope for each entity, less those whose rows another of them covers. */
export function scopesOf(em: EntityManager, entities: unknown, schema: string | undefined): Scope[] {
  if (!Array.isArray(entities)) return [new Scope(em, entities, schema)];
  if (entities.length === 0) throw serviceErrors.noEntities();
  const scopes = entities.map(entity => new Scope(em, entity, schema));
  const covers = (other: Scope, j: number, { mapping }: Scope, i: number) =>
    other.mapping === mapping ? j < i : other.mapping.tree.family.includes(mapping.meta);
  return scopes.filter((scope, i) => !scopes.some((other, j) => covers(other, j, scope, i)));
}

/** Leaves out the hints that are meant for another of the searched entities. */
export function populateFor(scope: Scope, scopes: readonly Scope[], populate: unknown): unknown {
  if (scopes.length === 1 || !Array.isArray(populate)) return populate;
  const has = ({ mapping }: Scope, hint: unknown) => String(hint).split(/[.:]/)[0] in mapping.meta.properties;
  return populate.filter(hint => has(scope, hint) || !scopes.some(other => has(other, hint)));
}

/** As in `em.find`, an order may name the primary key, and nest: `{ owner: { name: 'asc' } }`. */
export function toIndexOrder(orderBy: unknown, scopes: readonly Scope[]): OrderBy | undefined {
  if (orderBy === undefined) return undefined;
  const fields = scopes.flatMap(scope => scope.keeper.target.fields.names);
  const isKey = (name: string, { primaryKeys }: EntityMetadata) => primaryKeys.length === 1 && primaryKeys[0] === name;
  const flatten = (map: unknown, prefix: string): unknown[] => {
    if (!Utils.isPlainObject(map)) return [map];
    return Object.entries(map as object).flatMap(([property, how]: [string, unknown]) => {
      const name = prefix + property;
      const nests = Utils.isPlainObject(how) && fields.some(field => field.startsWith(`${name}.`));
      if (nests) return flatten(how, `${name}.`);
      const byKey = !fields.includes(name) && scopes.every(scope => isKey(name, scope.mapping.meta));
      return { [byKey ? '$key' : name]: how };
    });
  };
  return [orderBy].flat().flatMap(map => flatten(map, '')) as OrderBy;
}
