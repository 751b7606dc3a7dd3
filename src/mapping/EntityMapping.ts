import type { EntityMetadata, Platform } from '@mikro-orm/core';
import { encodeField, type FieldValues } from '../schema/document.js';
import { declarationOf } from './declarations.js';
import { dependenciesOf, type Dependency } from './dependencies.js';
import { mappingErrors } from './errors.js';
import { FieldCollector } from './FieldCollector.js';
import type { MappedField, MappingContext } from './FieldMaker.js';
import { KeyCodec } from './KeyCodec.js';
import { metadataResolver, type MetadataResolver } from './properties.js';
import { readingSignature } from './readingSignature.js';
import type { ReadTree } from './ReadTree.js';

/** How one searchable entity becomes documents. Making one checks the whole mapping. */
export class EntityMapping {
  readonly name: string;
  readonly platform: Platform;
  readonly ownMeta: MetadataResolver;
  readonly keys: KeyCodec;
  readonly fields: readonly MappedField[];
  readonly tree: ReadTree;
  readonly dependencies: ReadonlyMap<EntityMetadata, Dependency>;
  /** Changes when anything but the fields' own options would give other documents. */
  readonly signature: string;
  private readonly conditions: ReadonlyMap<unknown, ((entity: object) => unknown) | undefined>;

  private constructor(
    readonly meta: EntityMetadata,
    context: MappingContext,
  ) {
    if (meta.virtual || (meta as { view?: unknown }).view)
      throw mappingErrors.invalidEntity(
        meta.className,
        'has no table to follow. Make the entities behind it searchable.',
      );
    const { fields, tree } = new FieldCollector(meta, context);
    const declared = tree.family.map(member => declarationOf(member).searchable);
    this.name = declared[0]?.name ?? meta.className;
    this.platform = context.platform;
    this.ownMeta = metadataResolver(context.entities);
    this.keys = KeyCodec.of(meta, context.platform);
    this.fields = [...fields.values()];
    this.tree = tree;
    this.dependencies = dependenciesOf(tree, context.platform);
    this.conditions = new Map(tree.family.map((member, i) => [member.class, (declared[i] ?? declared[0])?.when]));
    this.signature = JSON.stringify([
      this.fields.map(({ field, signature }) => field.name + signature).sort(),
      declared.map(options => [options?.when?.toString(), options?.version]),
      tree.family.map(member => member.discriminatorValue),
      this.keys.columns.map(({ prop, kind }) => [prop.fieldNames, kind]),
      [...this.dependencies.values()].map(({ meta, properties }) => [meta.tableName, ...[...properties].sort()]).sort(),
      ...readingSignature(tree),
    ]);
  }

  /** The mappings of all the searchable entities in `context`. */
  static all(context: MappingContext): EntityMapping[] {
    const isTable = (meta: EntityMetadata) =>
      !meta.embeddable &&
      (!meta.abstract || context.entities.some(other => other !== meta && other.root === meta.root));
    const searchable = context.entities.filter(meta => isTable(meta) && declarationOf(meta).searchable);
    const mappings = searchable.map(meta => new EntityMapping(meta, context));
    const twin = mappings.find((mapping, i) => mappings.findIndex(other => other.name === mapping.name) < i);
    if (twin)
      throw mappingErrors.invalidEntity(
        twin.meta.className,
        `shares the index name '${twin.name}' with another entity. Give it its own name.`,
      );
    return mappings;
  }

  /** The fields of a loaded entity; undefined when `when` rejects it. Throws what its functions throw. */
  fieldsOf(entity: object): FieldValues[] | undefined {
    const when = this.conditions.get(this.conditions.has(entity.constructor) ? entity.constructor : this.meta.class);
    if (when && !when(entity)) return undefined;
    return this.fields.flatMap(mapped => encodeField(mapped.field, mapped.read(entity)) ?? []);
  }
}
