import type { EntityMetadata, EntityProperty } from '@mikro-orm/core';
import { isRelation, isScalar } from './properties.js';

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

  descend(prop: EntityProperty, family: readonly EntityMetadata[]): ReadTree {
    this.reads.add(prop.name);
    let child = this.children.get(prop.name);
    if (!child) this.children.set(prop.name, (child = new ReadTree(prop.targetMeta!, family, [...this.path, prop])));
    return child;
  }

  /** This node and all below it. */
  nodes(): ReadTree[] {
    return [this, ...[...this.children.values()].flatMap(child => child.nodes())];
  }

  /** The hints that make `em.find` load all that is read. */
  populateHints(): string[] {
    return this.nodes().flatMap(node => {
      const names = node.path.map(prop => prop.name);
      const lazy = node.properties.filter(
        prop => prop.lazy && isScalar(prop) && (node.opaque || node.reads.has(prop.name)),
      );
      const own = node.path.length > 0 && isRelation(node.path[node.path.length - 1]) ? [names] : [];
      return [...own, ...lazy.map(prop => [...names, prop.name])].map(path => path.join('.'));
    });
  }
}
