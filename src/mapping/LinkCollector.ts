import { Reference, Utils, wrap, type EntityMetadata, type EntityProperty } from '@mikro-orm/core';
import { cascadesOf, pivotCascadesOf, referencesOf } from './dependencies.js';
import type { EntityMapping } from './EntityMapping.js';
import { KeyCodec } from './KeyCodec.js';
import { pivotSide } from './properties.js';
import type { ReadTree } from './ReadTree.js';
import { linkTo, sourceOf } from './sources.js';
import { heldBy, relatedOf } from './values.js';

/** Loads rows by key, or by that of the row which `via` points to, whatever the entity manager holds already. */
type LoadRows = (meta: EntityMetadata, keys: readonly string[], via?: EntityProperty) => Promise<object[]>;

interface Row {
  readonly meta: EntityMetadata;
  readonly key: string;
  readonly link: string;
}

/** Names, for a batch of entities, the rows that each one's document was built from or would be deleted with. */
export class LinkCollector {
  private readonly cascades = new Map<EntityMetadata, EntityProperty[]>();
  private readonly references = new Map<ReadTree, EntityProperty[]>();
  private readonly rows = new Map<object, Row>();
  /** For each row whose foreign keys are known, the rows that it goes with. */
  private readonly parents = new Map<string, Row[]>();
  /** Rows that were named, and whose own foreign keys may not be known yet. */
  private readonly unknown = new Map<string, Row>();
  /** For each many-to-many relation whose links can go with a third row: by holder, the documents that read them. */
  private readonly pivotReaders = new Map<ReadTree, Map<string, Set<string>[]>>();

  constructor(
    private readonly mapping: EntityMapping,
    private readonly schema: string,
    private readonly load: LoadRows,
  ) {
    for (const node of mapping.tree.nodes()) {
      this.references.set(node, referencesOf(node));
      if (pivotCascadesOf(node, mapping.platform).length > 0) this.pivotReaders.set(node, new Map());
    }
  }

  async linksOf(entities: readonly object[]): Promise<string[][]> {
    const { tree, meta } = this.mapping;
    if (
      tree.children.size === 0 &&
      this.references.get(tree)!.length === 0 &&
      tree.family.every(member => this.cascadesOf(member).length === 0)
    ) {
      return entities.map(() => []);
    }
    const read = entities.map(entity => this.walk(tree, entity, new Set()));
    await this.loadPivots();
    await this.loadAncestors();
    return read.map((links, i) => {
      for (const link of links) for (const parent of this.parents.get(link) ?? []) links.add(parent.link);
      links.delete(this.rowOf(meta, entities[i])!.link); // A document is found by its own key.
      return [...links].sort();
    });
  }

  private walk(node: ReadTree, holder: object, links: Set<string>): Set<string> {
    const row = node.isRow ? this.rowOf(node.meta, holder) : undefined;
    if (row) {
      links.add(row.link);
      if (wrap(holder, true).isInitialized()) this.learnParents(row, holder);
    }
    for (const target of this.references.get(node)!.flatMap(prop => this.targetOf(holder, prop))) {
      links.add(target.link);
      this.unknown.set(target.link, target);
    }
    for (const child of node.children.values()) {
      const related = relatedOf(holder, child.path[child.path.length - 1], this.mapping.platform);
      for (const item of related) this.walk(child, item, links);
      const readers = row && related.length > 0 ? this.pivotReaders.get(child) : undefined;
      if (readers && !readers.get(row!.key)?.push(links)) readers.set(row!.key, [links]);
    }
    return links;
  }

  private async loadPivots(): Promise<void> {
    for (const [node, readers] of this.pivotReaders) {
      const side = pivotSide(node.pivot!, node.path[node.path.length - 1].joinColumns)!;
      const cascades = pivotCascadesOf(node, this.mapping.platform);
      for (const pivot of await this.load(node.pivot!, [...readers.keys()], side)) {
        const documents = this.targetOf(pivot, side).flatMap(holder => readers.get(holder.key) ?? []);
        for (const parent of cascades.flatMap(prop => this.targetOf(pivot, prop))) {
          for (const links of documents) links.add(parent.link);
          this.unknown.set(parent.link, parent);
        }
      }
    }
  }

  /** Follows cascades upwards, a level per round, for as far as they go. */
  private async loadAncestors(): Promise<void> {
    while (this.unknown.size > 0) {
      const byMeta = new Map<EntityMetadata, string[]>();
      for (const { meta, key, link } of this.unknown.values()) {
        if (this.parents.has(link)) continue;
        this.parents.set(link, []);
        if (this.cascadesOf(meta).length === 0) continue;
        if (!byMeta.get(meta)?.push(key)) byMeta.set(meta, [key]);
      }
      this.unknown.clear();
      for (const [meta, keys] of byMeta) {
        for (const entity of await this.load(meta, keys)) this.learnParents(this.rowOf(meta, entity)!, entity);
      }
    }
  }

  private learnParents(row: Row, entity: object): void {
    if (this.parents.get(row.link)?.length) return;
    const parents = this.cascadesOf(this.mapping.ownMeta(wrap(entity, true).__meta)).flatMap(prop =>
      this.targetOf(entity, prop),
    );
    this.parents.set(row.link, parents);
    for (const parent of parents) this.unknown.set(parent.link, parent);
  }

  private targetOf(holder: object, prop: EntityProperty): Row[] {
    const value = heldBy(holder, prop, prop.embedded ? wrap(holder, true).__meta.root.properties : {});
    if (value === null || value === undefined) return [];
    const meta = prop.targetMeta!;
    const target: unknown = Reference.unwrapReference(value);
    if (Utils.isEntity(target)) return [this.rowOf(meta, target) ?? []].flat();
    const codec = KeyCodec.of(meta, this.mapping.platform);
    return [this.row(meta, codec.keyOf(codec.partsOfInput(value))!)];
  }

  private rowOf(meta: EntityMetadata, entity: object): Row | undefined {
    let row = this.rows.get(entity);
    if (row) return row;
    const key = KeyCodec.of(meta, this.mapping.platform).keyOfEntity(entity);
    if (key !== undefined) this.rows.set(entity, (row = this.row(meta, key)));
    return row;
  }

  private row(meta: EntityMetadata, key: string): Row {
    return { meta, key, link: linkTo(sourceOf(meta, this.mapping.platform, this.schema), key) };
  }

  private cascadesOf(meta: EntityMetadata): EntityProperty[] {
    let cascades = this.cascades.get(meta);
    if (!cascades) this.cascades.set(meta, (cascades = cascadesOf(meta, this.mapping.platform)));
    return cascades;
  }
}
