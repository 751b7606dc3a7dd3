import type { EntityMetadata } from '@mikro-orm/core';
import type { SearchableOptions, SearchEmbeddedOptions, SearchFieldOptions } from './options.js';

/** What was declared on one class, unchecked: the ORM's metadata is not known yet. */
export interface Declaration {
  searchable?: SearchableOptions;
  readonly fields: Map<string, SearchFieldOptions[]>;
  readonly embedded: Map<string, SearchEmbeddedOptions>;
}

// Standard decorators get their class's metadata object only where this symbol exists.
const METADATA = ((Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata'));

// Global, so that the ES module and CommonJS builds see each other's declarations.
const REGISTRY = Symbol.for('mikro-orm-searchable.declarations');
const declarations = ((globalThis as { [REGISTRY]?: WeakMap<object, Declaration> })[REGISTRY] ??= new WeakMap());

/** `holder` is a class, or its standard decorator metadata. */
export function declareOn(holder: object): Declaration {
  let declaration = declarations.get(holder);
  if (declaration === undefined) declarations.set(holder, (declaration = { fields: new Map(), embedded: new Map() }));
  return declaration;
}

/** All that an entity declares or inherits. A subclass overrides option by option and property by property. */
export function declarationOf(meta: EntityMetadata): Declaration {
  const holders: object[] = [];
  for (let type: unknown = meta.class; typeof type === 'function'; type = Object.getPrototypeOf(type)) {
    const metadata = Object.getOwnPropertyDescriptor(type, METADATA)?.value as object | undefined;
    holders.unshift(...(metadata ? [metadata, type] : [type]));
  }
  // The classes of schemas need not extend each other.
  if (meta.root && !holders.includes(meta.root.class)) holders.unshift(meta.root.class);
  const merged: Declaration = { fields: new Map(), embedded: new Map() };
  for (const declaration of holders.map(holder => declarations.get(holder))) {
    if (declaration === undefined) continue;
    if (declaration.searchable) merged.searchable = { ...merged.searchable, ...declaration.searchable };
    declaration.fields.forEach((fields, property) => merged.fields.set(property, fields));
    declaration.embedded.forEach((options, property) => merged.embedded.set(property, options));
  }
  // A name is not inherited, since every searchable entity has an index of its own.
  if (merged.searchable) merged.searchable.name = declarations.get(meta.class)?.searchable?.name;
  return merged;
}
