import { types } from 'node:util';
import { ReferenceKind, type EntityMetadata, type EntityProperty, type Platform } from '@mikro-orm/core';
import type { AnalyzerOption } from '../analysis/definitions.js';
import { resolveAnalyzer, type NamedAnalyzers } from '../analysis/registry.js';
import { defineField, FIELD_OPTIONS, type Field, type FieldOptions, type FieldType } from '../schema/field.js';
import { isGeoPoint } from '../schema/terms.js';
import { mappingErrors } from './errors.js';
import { KeyCodec } from './KeyCodec.js';
import type { SearchFieldOptions } from './options.js';
import { inferGetterType, inferType, isEmbeddable, isScalar } from './properties.js';
import type { ReadTree } from './ReadTree.js';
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

/** One declaration of a field, on the property, getter or method `name` of `node`. */
interface FieldSource {
  readonly node: ReadTree;
  readonly name: string;
  readonly declared: SearchFieldOptions;
  /** The function that computes the value, if one does. */
  readonly code: string | undefined;
  readonly isColumn: boolean;
  /** The member of the hierarchy that declares it. */
  readonly owner: EntityMetadata;
  /** The members whose rows have the field; undefined when all do. It may still grow. */
  readonly owners: readonly EntityMetadata[] | undefined;
}

type Reader = (holder: object) => unknown;

/** Settles one field's type and options, and how its value is read. */
export class FieldMaker {
  constructor(
    private readonly entity: string,
    private readonly context: MappingContext,
  ) {}

  make(source: FieldSource): MappedField {
    const { node, name, declared, code, isColumn } = source;
    const property = node.pathTo(name);
    const prop = node.property(name);
    const options = this.optionsOf(source);
    const field = defineField(this.entity, node.pathTo(declared.name ?? name), options);
    const readHere = this.readerOf(source, field);
    return {
      field,
      options,
      property,
      direct: code === undefined && isColumn,
      signature: JSON.stringify([property, prop?.fieldNames, code]),
      read: node.path.reduceRight((read, step) => through(step, read, this.context.platform), readHere),
    };
  }

  private optionsOf(source: FieldSource): FieldOptions<AnalyzerOption> {
    const property = source.node.pathTo(source.name);
    const given = Object.entries(source.declared).filter(
      ([option, value]) => FIELD_OPTIONS.includes(option) && value !== undefined,
    );
    const options: FieldOptions<AnalyzerOption> = Object.fromEntries(given);
    options.type ??= this.typeOf(source);
    if (defineField(this.entity, property, options).type === 'text') {
      options.analyzer ??= this.context.analyzer;
      for (const analyzer of [options.analyzer, options.searchAnalyzer ?? options.analyzer]) {
        resolveAnalyzer(analyzer, this.context.analyzers, `${this.entity}.${property}`);
      }
    }
    return options;
  }

  private typeOf({ node, name, declared, owner }: FieldSource): FieldType {
    const prop = node.property(name);
    if (!prop) return declared.value ? 'text' : inferGetterType(owner.prototype as object, name);
    if (isScalar(prop)) {
      const type = inferType(prop) ?? 'text';
      return asksForText(declared) && (type === 'keyword' || declared.value) ? 'text' : type;
    }
    if (declared.value || isEmbeddable(prop)) return 'text';
    const { columns } = KeyCodec.of(prop.targetMeta!, this.context.platform);
    return columns.length === 1 && columns[0].kind === 'number' ? 'number' : 'keyword';
  }

  private readerOf({ node, name, declared, code, isColumn, owners }: FieldSource, field: Field): Reader {
    const prop = node.property(name);
    const isJson = isColumn && isScalar(prop!) && inferType(prop!) === undefined && field.type !== 'geo';
    const isGuessed = code !== undefined && declared.type === undefined;
    return holder => {
      if (owners && !owners.some(member => holder instanceof member.class)) return undefined;
      const value = declared.value ? declared.value(holder) : valueOf(holder, name, prop, this.context.platform);
      const needed = isGuessed ? neededType(value, field, declared) : undefined;
      if (needed) throw mappingErrors.needsType(this.entity, field, needed);
      return isJson && !declared.value ? leavesOf(value) : value;
    };
  }
}

function asksForText({ analyzer, tokenize }: SearchFieldOptions): boolean {
  return analyzer !== undefined || tokenize === true;
}

/** The type that a computed value calls for, when the field's is another. Only running its function can tell. */
function neededType(value: unknown, field: Field, declared: SearchFieldOptions): FieldType | undefined {
  if (typeof value === 'string') return undefined;
  const values = (types.isSet(value) ? [...value] : [value].flat()).filter(item => (item ?? null) !== null);
  if (values.length === 0) return undefined;
  if (values.every(types.isDate)) return field.type === 'date' ? undefined : 'date';
  if (values.every(isGeoPoint)) return 'geo';
  // Text takes numbers, but a range would then put 10 before 9.
  const isText = field.type === 'text' && field.index && !asksForText(declared);
  return isText && values.every(item => typeof item === 'number' || typeof item === 'bigint') ? 'number' : undefined;
}

function through(step: EntityProperty, read: Reader, platform: Platform): Reader {
  const many = step.array || step.kind === ReferenceKind.ONE_TO_MANY || step.kind === ReferenceKind.MANY_TO_MANY;
  return holder => {
    const values = relatedOf(holder, step, platform).map(read);
    return many ? values.flat().filter(value => value !== null && value !== undefined) : values[0];
  };
}
