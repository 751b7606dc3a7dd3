import { types } from 'node:util';
import { Reference, Utils, wrap, type EntityManager, type EntityMetadata } from '@mikro-orm/core';
import { isForeignKey } from '../../mapping/properties.js';
import type { FindConditions } from '../conditions/KeyFinder.js';
import { nameOf } from '../ormVersions.js';
import type { Scope } from '../Scope.js';
import { savedErrors } from './errors.js';

/* A saved search outlives the entity manager that saved it, so all that its filters need has to be written down. */

type FilterSettings = Record<string, unknown>;

/** The step of `em.find` that works out filters. It is alike in both major versions. */
interface FilterStep {
  applyFilters(entity: unknown, where: object, filters: unknown, type: 'read', options: object): Promise<unknown>;
}

/** The option `filters`, with the parameters that the caller's entity manager would add to it. */
export async function withParameters(scope: Scope, { where, filters }: FindConditions): Promise<unknown> {
  if (filters === false) return false;
  const settings = toSettings(filters);
  // An entity manager does not list its filters, but it looks here for the parameters of each one that it calls.
  const asked = new Set<string>();
  const spy = new Proxy(settings, {
    get(target, name) {
      if (typeof name === 'string' && !(name in Object.prototype)) asked.add(name);
      return target[name as string];
    },
  });
  for (const meta of filteredEntities(scope, where)) await conditionOf(scope.em, meta, spy);
  for (const name of asked) {
    const parameters: unknown = scope.em.getFilterParams(name);
    const isGiven = settings[name] === false || Utils.isPlainObject(settings[name]);
    if (!isGiven && parameters !== undefined) settings[name] = parameters;
  }
  return Object.keys(settings).length > 0 ? settings : undefined;
}

/** Those of the filters that `filters` turns on which exist. The ORM passes over the others in silence. */
export async function existingFilters(scope: Scope, { where, filters }: FindConditions): Promise<string[]> {
  const { em } = scope;
  const settings = toSettings(filters);
  const metas = filteredEntities(scope, where);
  const exists = async (name: string) => {
    if (name in em.config.get('filters') || metas.some(meta => name in meta.filters)) return true;
    // One that `em.addFilter` has added shows only by its effect.
    for (const meta of metas) {
      const without = await conditionOf(em, meta, { ...settings, [name]: false });
      if (without.length !== (await conditionOf(em, meta, settings)).length) return true;
    }
    return false;
  };
  const names: string[] = [];
  for (const name in settings) if (settings[name] !== false && (await exists(name))) names.push(name);
  return names;
}

/** Refuses filters that say something else away from the caller, as one does that reads the request's user. */
export async function checkRepeatable(caller: Scope, given: FindConditions, later: Scope, restored: FindConditions) {
  for (const meta of filteredEntities(caller, given.where)) {
    const asCaller = () => conditionOf(caller.em, meta, given.filters ?? {});
    const before = await asCaller();
    const away = await later.coordinator.background.run(() => conditionOf(later.em, meta, restored.filters ?? {}));
    const after = await asCaller();
    // A filter may read the clock.
    const agrees = (leaf: string | number, i: number) => leaf === before[i] || (leaf > before[i] && leaf <= after[i]);
    if (away.length !== before.length || !away.every(agrees)) throw savedErrors.contextualFilter(meta.className);
  }
}

function toSettings(filters: unknown): FilterSettings {
  if (Array.isArray(filters)) return Object.fromEntries(filters.map((name: string) => [name, true]));
  return Utils.isPlainObject(filters) ? { ...filters } : {};
}

/** The entity, and those whose filters can hide its rows: through a foreign key, or a relation that `where` joins. */
function filteredEntities({ mapping }: Scope, where: unknown): EntityMetadata[] {
  const named = new Set(leavesOf(where));
  const metas = new Set([mapping.meta]);
  for (const meta of metas) {
    for (const prop of meta.relations) {
      if (prop.targetMeta && (isForeignKey(prop) || named.has(prop.name))) metas.add(prop.targetMeta);
    }
  }
  return [...metas];
}

/** A filter that lacks its parameters fails only the queries that reach its entity, so here it is just an outcome. */
async function conditionOf(em: EntityManager, meta: EntityMetadata, filters: unknown): Promise<(string | number)[]> {
  const condition = (em as unknown as FilterStep).applyFilters(nameOf(meta), {}, filters, 'read', {});
  return condition.then(leavesOf, () => ['failed']);
}

/** The keys and values of a condition, in order, in a form that can be compared. */
function leavesOf(condition: unknown): (string | number)[] {
  const value: unknown = Reference.isReference(condition) ? condition.unwrap() : condition;
  if (types.isDate(value)) return [value.getTime()];
  if (Array.isArray(value)) return value.flatMap(leavesOf);
  if (Utils.isEntity<object>(value)) return leavesOf(wrap(value, true).getPrimaryKeys());
  if (Utils.isPlainObject<Record<string | symbol, unknown>>(value)) {
    return Reflect.ownKeys(value).flatMap(key => [...leavesOf(String(key)), ...leavesOf(value[key])]);
  }
  const raw = value as { sql?: unknown; params?: unknown } | null | undefined;
  if (raw?.sql !== undefined) return leavesOf([raw.sql, raw.params]);
  // Version 6 numbers each raw fragment that is used as a key.
  return [typeof value === 'number' ? value : String(value).replace(/^(\[raw\]: .*) \(#\d+\)$/s, '$1')];
}
