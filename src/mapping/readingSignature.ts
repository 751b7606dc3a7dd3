import { RawQueryFragment, Type, types, Utils, type EntityProperty } from '@mikro-orm/core';
import type { ReadTree } from './ReadTree.js';

/** Their source changes with the ORM's version, and what they read does not. */
const ORM_TYPES = new Set<unknown>([Type, ...Object.values(types)]);

/** The ORM turns a formula that is a string into a function which returns a variable. */
const WRAPPED_STRING = /^\(\) ?=> ?[\w$]+$/;

/** Version 6 forgets a fragment that it is asked for, unless told not to. */
const fragments = RawQueryFragment as { getKnownFragment(key: unknown, forget: false): RawQueryFragment | undefined };

/** The settings of the ORM's mapping that decide what `tree` reads: one entry for each property that has any. */
export function readingSignature(tree: ReadTree): string[] {
  const entries = tree.nodes().flatMap(node =>
    node.properties.flatMap(prop => {
      if (!node.opaque && !node.reads.has(prop.name)) return [];
      const relation: unknown[] = node.children.has(prop.name) ? [prop.where, prop.orderBy] : [];
      const settings = [...relation, formulaOf(prop), customTypeOf(prop)];
      return settings.some(Boolean) ? JSON.stringify([node.pathTo(prop.name), describe(settings)]) : [];
    }),
  );
  return entries.sort();
}

function formulaOf({ formula }: EntityProperty): unknown {
  return WRAPPED_STRING.test(String(formula)) ? (formula as () => unknown)() : formula;
}

/** The app's own classes behind a custom type. */
function customTypeOf({ customType }: EntityProperty): unknown[] | undefined {
  const classes = [];
  let type: unknown = customType?.constructor;
  for (; typeof type === 'function' && !ORM_TYPES.has(type); type = Object.getPrototypeOf(type)) classes.push(type);
  return classes.length > 0 ? classes : undefined;
}

/** As JSON, which by itself would lose functions, patterns and raw SQL. */
function describe(value: unknown): unknown {
  const raw = fragments.getKnownFragment(value, false);
  if (raw) return [raw.sql, describe(raw.params)];
  if (Array.isArray(value)) return value.map(describe);
  if (Utils.isPlainObject<Record<PropertyKey, unknown>>(value))
    return Reflect.ownKeys(value).map(key => describe([key, value[key]]));
  const isLost = typeof value === 'function' || typeof value === 'bigint' || value instanceof RegExp;
  return isLost ? value.toString() : value;
}
