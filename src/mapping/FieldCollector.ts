import { ReferenceKind, type EntityMetadata, type EntityProperty, type Platform } from '@mikro-orm/core';
import { resolveAnalyzer, type AnalyzerOption, type NamedAnalyzers } from '../analysis/registry.js';
import { defineField, FIELD_OPTIONS, type Field, type FieldOptions, type FieldType } from '../schema/field.js';
import { checkDeclaration } from './checkDeclaration.js';
import { declarationOf, type Declaration } from './declarations.js';
import { mappingErrors } from './errors.js';
import { KeyCodec } from './KeyCodec.js';
import { namedRelations } from './namedRelations.js';
import type { SearchFieldOptions } from './options.js';
import {
  declaredProperties,
  inferGetterType,
  inferType,
  isEmbeddable,
  isForeignKey,
  isPolymorphicRelation,
  isScalar,
  memberSource,
} from './properties.js';
import { ReadTree } from './ReadTree.js';
import { leavesOf, relatedOf, valueOf } from './values.js';

export interface MappingContext {
  readonly entities: readonly EntityMetadata[];
  readonly platform: Platform;
  readonly analyzer: AnalyzerOption;
  readonly analyzers: NamedAnalyzers;
}

export interface MappedField {
  readonly field: Field;
  readonly options: FieldOptions<AnalyzerOption>;
  /** The property, or the dotted path, that it was declared on. */
  readonly property: string;
  /** Whether the value is that property's own, untouched by any function. */
  readonly direct: boolean;
  /** Changes when the way in which the value is read does. */
  readonly signature: string;
  read(entity: object): unknown;
}

/** Works out an entity's fields, and what they read, from its declarations and the ORM's metadata. */
export class FieldCollector {
  readonly fields = new Map<string, MappedField>();
  readonly tree: ReadTree;
  /** By property of the root: the members of the hierarchy that index it. */
  private readonly owners = new Map<string, EntityMetadata[]>();
  private readonly entity: string;
  private readonly analyzer: AnalyzerOption;

  constructor(
    meta: EntityMetadata,
    private readonly context: MappingContext,
  ) {
    const { searchable = {} } = declarationOf(meta);
    this.entity = meta.className;
    this.tree = new ReadTree(meta, this.familyOf(meta));
    this.analyzer = searchable.analyzer ?? context.analyzer;
    for (const member of this.tree.family) this.addEntity(member);
    resolveAnalyzer(this.analyzer, context.analyzers, this.entity);
    if (this.fields.size === 0)
      throw mappingErrors.invalidEntity(this.entity, 'has no search field. Add a @SearchField.');
  }

  private addEntity(member: EntityMetadata): void {
    const declaration = declarationOf(member);
    checkDeclaration(member, declaration);
    // A subclass adds fields to its parent's index, but cannot redefine one.
    const inherited = new Set([...this.fields.values()].map(field => field.property.split('.')[0]));
    for (const [name, fields] of ownFields(member, declaration)) {
      if (!this.owners.get(name)?.push(member)) this.owners.set(name, [member]);
      if (!inherited.has(name)) for (const options of fields) this.addField(this.tree, name, options, member);
    }
    for (const [name, { fields }] of declaration.embedded) {
      if (!inherited.has(name)) this.addEmbedded(this.descend(this.tree, name, '@SearchEmbedded'), fields);
    }
    const { when, dependsOn } = declaration.searchable ?? {};
    if (when) this.addFunctionReads(this.tree, when.toString(), dependsOn);
  }

  private addEmbedded(node: ReadTree, paths?: readonly string[]): void {
    const declaration = declarationOf(node.meta);
    checkDeclaration(node.meta, declaration);
    // An embeddable has no index of its own, so what it embeds can only be meant for its holder's.
    const nested = node.isRow || node.isCyclic ? [] : declaration.embedded.keys();
    for (const path of paths ?? [...ownFields(node.meta, declaration).keys(), ...nested]) {
      const [name, ...rest] = path.split('.');
      const prop = node.property(name);
      const declared = declaration.fields.get(name);
      if (rest.length > 0) this.addEmbedded(this.descend(node, name, '@SearchEmbedded'), [rest.join('.')]);
      else if (prop && !isScalar(prop) && !declared)
        this.addEmbedded(this.descend(node, name, '@SearchEmbedded'), declaration.embedded.get(name)?.fields);
      else if (![...this.fields.values()].some(field => field.property === pathOf(node, name))) {
        // The related entity's boost ranks its own hits, not those of whatever embeds it.
        for (const options of declared ?? [{}]) this.addField(node, name, { ...options, boost: undefined }, node.meta);
      }
    }
  }

  private addField(node: ReadTree, name: string, declared: SearchFieldOptions, owner: EntityMetadata): void {
    const { platform, analyzers } = this.context;
    const property = pathOf(node, name);
    const prop = node.property(name);
    const isColumn = prop !== undefined && (prop.persist !== false || Boolean(prop.formula));
    const code = declared.value?.toString() ?? (isColumn ? undefined : memberSource(owner.prototype as object, name));
    if (!prop && code === undefined) throw unknownProperty(node, name, 'its search mapping');

    if (code !== undefined || !prop || isDerived(prop)) this.addFunctionReads(node, code, declared.dependsOn);
    else if (isScalar(prop) || isForeignKey(prop) || declared.type === 'geo') node.reads.add(name);
    else if (isEmbeddable(prop))
      throw this.invalid(property, 'is an embeddable. Use @SearchEmbedded, or give it a value.');
    else this.descend(node, name, '@SearchField');

    const given = Object.entries(declared).filter(
      ([option, value]) => FIELD_OPTIONS.includes(option) && value !== undefined,
    );
    const options: FieldOptions<AnalyzerOption> = Object.fromEntries(given);
    options.type ??= this.typeOf(prop, owner, name, declared);
    if (defineField(this.entity, property, options).type === 'text') {
      options.analyzer ??= this.analyzer;
      for (const analyzer of [options.analyzer, options.searchAnalyzer ?? options.analyzer]) {
        resolveAnalyzer(analyzer, analyzers, `${this.entity}.${property}`);
      }
    }
    const fieldName = pathOf(node, declared.name ?? name);
    if (this.fields.has(fieldName))
      throw this.invalid(property, `repeats the field '${fieldName}'. Give it another name.`);

    const field = defineField(this.entity, fieldName, options);
    const owners = owner === node.meta ? undefined : this.owners.get(name);
    const isJson = isColumn && isScalar(prop) && inferType(prop) === undefined && field.type !== 'geo';
    const readHere = (holder: object) => {
      if (owners && !owners.some(member => holder instanceof member.class)) return undefined;
      if (declared.value) return declared.value(holder);
      const value = valueOf(holder, name, prop, platform);
      return isJson ? leavesOf(value) : value;
    };
    this.fields.set(fieldName, {
      field,
      options,
      property,
      direct: code === undefined && isColumn,
      signature: JSON.stringify([property, prop?.fieldNames, code ?? prop?.formula?.toString()]),
      read: node.path.reduceRight((read, step) => through(step, read, platform), readHere),
    });
  }

  private typeOf(
    prop: EntityProperty | undefined,
    owner: EntityMetadata,
    name: string,
    options: SearchFieldOptions,
  ): FieldType {
    if (!prop) return options.value ? 'text' : inferGetterType(owner.prototype as object, name);
    if (isScalar(prop)) {
      const type = inferType(prop) ?? 'text';
      const wantsText = options.analyzer !== undefined || options.tokenize === true;
      return wantsText && (type === 'keyword' || options.value) ? 'text' : type;
    }
    if (options.value || isEmbeddable(prop)) return 'text';
    const { columns } = KeyCodec.of(prop.targetMeta!, this.context.platform);
    return columns.length === 1 && columns[0].kind === 'number' ? 'number' : 'keyword';
  }

  private addFunctionReads(start: ReadTree, code = '', dependsOn?: readonly string[]): void {
    start.opaque = true;
    for (const path of dependsOn ?? namedRelations(code, start.properties)) {
      let node = start;
      for (const name of path.split('.')) {
        const prop = node.property(name);
        if (prop && isScalar(prop)) break;
        node = this.descend(node, name, 'dependsOn');
        node.opaque = true;
      }
    }
  }

  private descend(node: ReadTree, name: string, usedBy: string): ReadTree {
    const prop = node.property(name);
    if (!prop) throw unknownProperty(node, name, usedBy);
    if (isScalar(prop)) throw this.invalid(pathOf(node, name), `is not a relation or an embeddable. Use @SearchField.`);
    if (prop.mapToPk || isPolymorphicRelation(prop)) {
      throw this.invalid(
        pathOf(node, name),
        `has no single related entity for ${usedBy} to load. Map it as a plain relation.`,
      );
    }
    const child = node.descend(prop, this.familyOf(prop.targetMeta!));
    // Any column may decide which rows the relation holds, and in what order.
    child.opaque ||= Boolean(prop.where ?? prop.orderBy);
    return child;
  }

  private familyOf(meta: EntityMetadata): EntityMetadata[] {
    const extend = (other: EntityMetadata) => other.root === meta.root && other.prototype instanceof meta.class;
    const subclasses = this.context.entities.filter(
      other => other !== meta && (meta.root === meta ? other.root === meta : extend(other)),
    );
    return [meta, ...subclasses.sort((a, b) => (a.className < b.className ? -1 : 1))];
  }

  private invalid(property: string, problem: string) {
    return mappingErrors.invalidProperty(this.entity, property, problem);
  }
}

/** The declared fields, and the scalar properties that get default ones. */
function ownFields(meta: EntityMetadata, { searchable = {}, fields }: Declaration): Map<string, SearchFieldOptions[]> {
  const { only, except = [] } = searchable;
  const automatic = declaredProperties(meta).filter(
    prop =>
      isScalar(prop) &&
      !prop.primary &&
      !prop.serializedPrimaryKey &&
      !prop.hidden &&
      (prop.persist !== false || Boolean(prop.formula)) &&
      inferType(prop) !== undefined,
  );
  const names = only ?? (fields.size > 0 ? [] : automatic.map(prop => prop.name));
  const defaults = names
    .filter(name => !except.includes(name))
    .map(name => [name, [{}]] as [string, SearchFieldOptions[]]);
  return new Map([...defaults, ...fields]);
}

/** Whether the database, rather than the change that was journalled, decides the value. */
function isDerived(prop: EntityProperty): boolean {
  return Boolean(
    prop.formula || prop.generated || prop.version || prop.persist === false || /on update/i.test(prop.extra ?? ''),
  );
}

function through(step: EntityProperty, read: (holder: object) => unknown, platform: Platform) {
  const many = step.array || step.kind === ReferenceKind.ONE_TO_MANY || step.kind === ReferenceKind.MANY_TO_MANY;
  return (holder: object): unknown => {
    const values = relatedOf(holder, step, platform).map(read);
    return many ? values.flat().filter(value => value !== null && value !== undefined) : values[0];
  };
}

function pathOf(node: ReadTree, name: string): string {
  return [...node.path.map(prop => prop.name), name].join('.');
}

function unknownProperty(node: ReadTree, name: string, usedBy: string) {
  const known = declaredProperties(node.meta).map(prop => prop.name);
  return mappingErrors.unknownProperty(node.meta.className, name, usedBy, known);
}
