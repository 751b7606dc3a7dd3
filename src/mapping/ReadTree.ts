import type { EntityMetadata, EntityProperty } from '@mikro-orm/core';
import { isScalar } from './properties.js';

/** What a document reads: of the entity at the root, and of each relation or embeddable below it. */
export class ReadTree {
  /** The names of the properties that are read here. */
  readonly reads = new Set<string>();
  /** Whether a function reads this entity, so that any of its columns may matter. */
  opaque = false;
  readonly children = new Map<string, ReadTree>();

  constructor(
    readonly meta: EntityMetadata,
    /** This entity and those that extend it, any of which a row may be. */
    readonly family: readonly EntityMetadata[],
    /** The properties that lead here from the root. */
    readonly path: readonly EntityProperty[] = [],
    /** Holds the links, when the last step is many-to-many. */
    readonly pivot?: EntityMetadata,
  ) {}

  /** Whether these are rows of their own, rather than embeddables within their parent's row. */
  get isRow(): boolean {
    return !this.meta.embeddable;
  }

  /** Whether the path has come this way before. */
  get isCyclic(): boolean {
    return new Set(this.path).size < this.path.length;
  }

  get properties(): EntityProperty[] {
    const all = this.family.flatMap(meta => Object.values<EntityProperty>(meta.properties));
    return [...new Map(all.toReversed().map(prop => [prop.name, prop])).values()].reverse();
  }

  property(name: string): EntityProperty | undefined {
    return this.properties.find(prop => prop.name === name);
  }

  /** The dotted path from the root to one of this node's properties. */
  pathTo(name: string): string {
    return [...this.path.map(prop => prop.name), name].join('.');
  }

  descend(prop: EntityProperty, family: readonly EntityMetadata[], pivot?: EntityMetadata): ReadTree {
    this.reads.add(prop.name);
    const child = this.children.get(prop.name) ?? new ReadTree(prop.targetMeta!, family, [...this.path, prop], pivot);
    this.children.set(prop.name, child);
    return child;
  }

  /** This node and all below it. */
  nodes(): ReadTree[] {
    return [this, ...[...this.children.values()].flatMap(child => child.nodes())];
  }

  /** Whether the ORM can be asked about a property through `meta`. With a table per type, a subclass's are unknown. */
  knows(name: string, meta: EntityMetadata = this.meta): boolean {
    return !this.isRow || name in meta.properties;
  }

  /** The hints that load all that is read from here on, as far as the ORM knows it, for rows of `meta`. */
  populateHints(meta: EntityMetadata = this.meta): string[] {
    const lazy = this.properties.filter(
      prop => prop.lazy && isScalar(prop) && (this.opaque || this.reads.has(prop.name)),
    );
    const related = [...this.children].flatMap(([name, child]) => [
      ...(child.isRow ? [name] : []),
      ...child.populateHints().map(hint => `${name}.${hint}`),
    ]);
    return [...lazy.map(prop => prop.name), ...related].filter(hint => this.knows(hint.split('.')[0], meta));
  }
}
