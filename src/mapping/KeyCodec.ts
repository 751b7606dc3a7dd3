import { types } from 'node:util';
import { Reference, Utils, type EntityMetadata, type EntityProperty, type Platform } from '@mikro-orm/core';
import { decodeDecimal, encodeNumber } from '../schema/numbers.js';
import { mappingErrors } from './errors.js';
import { isNumericColumn, isObjectId, isRelation } from './properties.js';

/** A primary key as the journal holds it: the text of each column. Dates are ISO 8601, and binary data is hex. */
export type KeyParts = readonly string[];

interface KeyColumn {
  /** The properties that lead to it, through relations that are part of the key. */
  readonly path: readonly string[];
  readonly prop: EntityProperty;
  readonly kind: 'number' | 'date' | 'binary' | 'uuid' | 'text';
}

const SEPARATOR = '\u0001';
const ESCAPE = '\u0002';
const codecs = new WeakMap<EntityMetadata, KeyCodec>();

/**
 * Converts an entity's primary keys between the forms that they take. A document's key is one string; keys sort as
 * their columns do, numbers by value.
 */
export class KeyCodec {
  readonly columns: readonly KeyColumn[];

  private constructor(
    private readonly meta: EntityMetadata,
    private readonly platform: Platform,
  ) {
    this.columns = columnsOf(meta, []);
  }

  static of(meta: EntityMetadata, platform: Platform): KeyCodec {
    let codec = codecs.get(meta);
    if (codec === undefined) codecs.set(meta, (codec = new KeyCodec(meta, platform)));
    return codec;
  }

  /** Undefined for an entity that has no key yet. */
  partsOfEntity(entity: object): KeyParts | undefined {
    const values = this.valuesIn(entity);
    return values.some(value => value === null || value === undefined) ? undefined : this.partsOfValues(values);
  }

  /** From what a user may pass: an entity, a reference, a key, a tuple or an object of the key's properties. */
  partsOfInput(input: unknown, form: 'entity' | 'database' = 'entity'): KeyParts {
    const target: unknown = Reference.unwrapReference(input as object);
    const isObject = Utils.isEntity(target) || Utils.isPlainObject(target);
    const values: unknown[] = isObject ? this.valuesIn(target) : [target].flat(Infinity);
    const complete = values.length === this.columns.length && values.every(value => (value ?? null) !== null);
    const parts = !complete ? undefined : form === 'database' ? this.partsOfRow(values) : this.partsOfValues(values);
    if (!parts || this.keyOf(parts) === undefined) throw mappingErrors.invalidKey(this.meta.className, input);
    return parts;
  }

  /** From the values of the key's columns, as a driver returns them. */
  partsOfRow(values: readonly unknown[]): KeyParts {
    return this.columns.map(({ kind }, i) => {
      const value = values[i];
      if (types.isUint8Array(value)) return Buffer.from(value).toString('hex');
      return kind === 'date' ? (toDate(value).toJSON() ?? '') : String(value);
    });
  }

  /** Undefined for parts that cannot be a key of this entity. */
  keyOf(parts: KeyParts): string | undefined {
    if (parts.length !== this.columns.length) return undefined;
    let key = '';
    for (let i = 0; i < parts.length; i++) {
      const text = encodePart(this.columns[i], parts[i]);
      if (text === undefined) return undefined;
      key = i === 0 ? text : key + SEPARATOR + text;
    }
    return key;
  }

  keyOfEntity(entity: object): string | undefined {
    const parts = this.partsOfEntity(entity);
    return parts && this.keyOf(parts);
  }

  partsOf(key: string): KeyParts {
    return key
      .split(SEPARATOR)
      .map((text, i) => (this.columns[i].kind === 'number' ? decodeDecimal(text) : unescape(text)));
  }

  /** The key as users know it: the property's value, or a tuple for a composite key. */
  primaryKeyOf(key: string): unknown {
    const values = this.valuesOf(key);
    return values.length === 1 ? values[0] : values;
  }

  /** A condition for `em.find` that holds for the rows with these keys. */
  where(keys: readonly string[]): Record<string, unknown> {
    // The ORM applies custom types to plain keys, but not within tuples.
    const values = keys.map(key => (this.columns.length === 1 ? this.primaryKeyOf(key) : this.databaseValuesOf(key)));
    return { [Utils.getPrimaryKeyHash(this.meta.primaryKeys)]: { $in: values } };
  }

  /** Like `where`, but it may hold for more rows. It works below a relation, where the ORM mangles tuples. */
  looseWhere(keys: readonly string[]): Record<string, unknown> {
    const tests = this.meta.primaryKeys.map(name => {
      const own = this.columns.flatMap(({ path }, i) => (path[0] === name ? [i] : []));
      const pick = (key: string) =>
        own.length === 1 ? this.valuesOf(key)[own[0]] : this.databaseValuesOf(key).filter((_, i) => own.includes(i));
      return [name, { $in: keys.map(pick) }] as const;
    });
    return Object.fromEntries(tests);
  }

  private valuesIn(holder: unknown): unknown[] {
    const values = this.columns.map(({ path }) => path.reduce(step, holder));
    if (!values.some(Array.isArray)) return values;
    // A relation that is mapped to a composite key gives each of its columns the whole tuple.
    return values.map((value, i): unknown => {
      if (!Array.isArray(value) || values.indexOf(value) === values.lastIndexOf(value)) return value;
      const tuple: unknown[] = value.flat(Infinity);
      return tuple[(i - values.indexOf(value)) % tuple.length];
    });
  }

  private valuesOf(key: string): unknown[] {
    return this.databaseValuesOf(key).map((value, i): unknown => {
      const { prop, kind } = this.columns[i];
      if (prop.customType) return prop.customType.convertToJSValue(value, this.platform);
      if (kind === 'number' && prop.runtimeType === 'string') return String(value);
      return isObjectId(prop) ? this.platform.denormalizePrimaryKey(value as string) : value;
    });
  }

  private databaseValuesOf(key: string): unknown[] {
    return this.partsOf(key).map((part, i) => {
      const { kind } = this.columns[i];
      if (kind === 'number')
        return String(Number(part)) === part && Math.abs(Number(part)) < 2 ** 53 ? Number(part) : part;
      return kind === 'date' ? new Date(part) : kind === 'binary' ? Buffer.from(part, 'hex') : part;
    });
  }

  private partsOfValues(values: readonly unknown[]): KeyParts {
    return this.partsOfRow(
      values.map(
        (value, i): unknown => this.columns[i].prop.customType?.convertToDatabaseValue(value, this.platform) ?? value,
      ),
    );
  }
}

function columnsOf(meta: EntityMetadata, prefix: readonly string[]): KeyColumn[] {
  return meta.getPrimaryProps().flatMap(prop => {
    const path = [...prefix, prop.name];
    return isRelation(prop) ? columnsOf(prop.targetMeta!, path) : [{ path, prop, kind: kindOf(prop) }];
  });
}

function kindOf(prop: EntityProperty): KeyColumn['kind'] {
  const column = prop.columnTypes?.[0] ?? '';
  if (prop.runtimeType === 'Date') return 'date';
  if (/binary|blob|bytea/i.test(column)) return 'binary';
  if (column === 'uuid') return 'uuid';
  return isNumericColumn(column) || (!prop.customType && prop.runtimeType === 'number') ? 'number' : 'text';
}

/** One step along a key's path. A relation that is mapped to its key holds the value itself. */
function step(holder: unknown, name: string): unknown {
  const target: unknown = Reference.isReference(holder) ? holder.unwrap() : holder;
  return Utils.isEntity(target) || Utils.isPlainObject(target) ? (target as Record<string, unknown>)[name] : target;
}

function toDate(value: unknown): Date {
  return new Date(typeof value === 'string' && /^-?\d+$/.test(value) ? Number(value) : (value as Date));
}

function encodePart({ kind }: KeyColumn, part: string): string | undefined {
  if (kind === 'number') return encodeNumber(part);
  if (kind === 'date') return toDate(part).toJSON() ?? undefined;
  if (kind === 'uuid' || kind === 'binary') return part.toLowerCase();
  // eslint-disable-next-line no-control-regex
  return part.replace(/[\u0000-\u0002]/g, character => ESCAPE + character.charCodeAt(0));
}

function unescape(text: string): string {
  // eslint-disable-next-line no-control-regex
  return text.replace(/\u0002(\d)/g, (_, code: string) => String.fromCharCode(Number(code)));
}
