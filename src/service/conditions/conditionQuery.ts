import { EventType, Utils, type EntityProperty } from '@mikro-orm/core';
import { isForeignKey, isScalar } from '../../mapping/properties.js';
import type { Query, QueryValue } from '../../query/Query.js';
import type { FieldType } from '../../schema/field.js';
import { dialectOf } from '../../sync/database/dialect.js';
import type { Scope } from '../Scope.js';

/** A field whose terms are exactly a column's values. */
interface Column {
  readonly field: string;
  /** Whether the database compares this value with the column as the index does. */
  readonly compares: (value: unknown) => value is QueryValue;
  readonly ordered: boolean;
}

const MAX_CLAUSES = 256;
const MAX_DEPTH = 6;
const RANGE_OPERATORS = ['$gt', '$gte', '$lt', '$lte'];
/** The ORM's own types that neither make a value null nor make two values equal. */
const FAITHFUL_TYPES = /^(Uuid|BigInt|Boolean|Integer|SmallInt|TinyInt|MediumInt|String|Text|Enum|DateTime|Date)Type$/;
const INTEGER_COLUMN = /^(tiny|small|medium|big)?(int(eger|[248])?|serial)(\(\d+\))?( unsigned)?$/;
const STRING_COLUMN = /^(text|varchar|character varying)(\(\d+\))?$/;
const SAFE_INTEGER = /^(0|-?[1-9]\d{0,14})$/;
const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;

/**
 * The query that matches exactly the rows for which a condition holds, given an index that misses no write. Undefined
 * wherever that is in any doubt. `condition` is as the ORM has processed it.
 */
export function conditionQuery(scope: Scope, condition: unknown): Query | undefined {
  const { em, mapping } = scope;
  const events = em.getEventManager();
  // A hook may change a value between the row and the document.
  const hooked = mapping.tree.family.some(
    meta => events.hasListeners(EventType.onLoad, meta) || events.hasListeners(EventType.onInit, meta),
  );
  if (hooked) return undefined;

  let clauses = 0;
  const translate = (node: unknown, depth: number): Query | undefined =>
    eachEntry(node, (name, value) => {
      if (++clauses > MAX_CLAUSES || depth > MAX_DEPTH) return undefined;
      if (name === '$and' || name === '$or') {
        const parts = Array.isArray(value) ? value.map(part => translate(part, depth + 1)) : [];
        return combine(name === '$and' ? 'must' : 'should', parts);
      }
      const column = columnOf(scope, name);
      if (!column) return undefined;
      if (!Utils.isPlainObject(value)) return compare(column, '$eq', value);
      return eachEntry(value, (operator, operand) => compare(column, operator, operand));
    });
  return translate(condition, 0);
}

/** All of an object's entries must hold. A symbol is the key of raw SQL. */
function eachEntry(node: unknown, translate: (key: string, value: unknown) => Query | undefined): Query | undefined {
  if (!Utils.isPlainObject(node) || Object.getOwnPropertySymbols(node).length > 0) return undefined;
  return combine(
    'must',
    Object.entries(node as object).map(([key, value]) => translate(key, value)),
  );
}

function combine(occur: 'must' | 'should', parts: (Query | undefined)[]): Query | undefined {
  if (parts.includes(undefined)) return undefined;
  return parts.length > 1 ? { kind: 'bool', [occur]: parts } : parts[0];
}

function compare({ field, compares, ordered }: Column, operator: string, operand: unknown): Query | undefined {
  const exists: Query = { kind: 'exists', field };
  if (operand === null && operator === '$ne') return exists;
  if (operand === null && operator === '$eq') return { kind: 'bool', must: [{ kind: 'all' }], mustNot: [exists] };
  if (RANGE_OPERATORS.includes(operator)) {
    return ordered && compares(operand) ? { kind: 'range', field, [operator.slice(1)]: operand } : undefined;
  }
  const values: unknown = operator === '$eq' || operator === '$ne' ? [operand] : operand;
  if (!Array.isArray(values) || values.length === 0 || values.length > MAX_CLAUSES || !values.every(compares))
    return undefined;
  const among: Query = { kind: 'terms', field, values };
  if (operator === '$eq' || operator === '$in') return among;
  // In SQL, a null is not unequal to anything.
  return operator === '$ne' || operator === '$nin' ? { kind: 'bool', must: [exists], mustNot: [among] } : undefined;
}

function columnOf({ mapping }: Scope, name: string): Column | undefined {
  const field = mapping.fields.find(
    ({ direct, property, field }) => direct && property === name && field.index && field.type !== 'text',
  )?.field;
  const prop = field && (mapping.meta.properties[name] as EntityProperty | undefined);
  const dialect = dialectOf(mapping.platform);
  if (!prop || !isPlain(prop) || !['sqlite', 'postgresql', 'mysql'].includes(dialect)) return undefined;
  // MySQL fires no trigger for what a foreign key's action changes.
  if (isForeignKey(prop) && (dialect === 'mysql' || !isPlain(prop.targetMeta!.getPrimaryProps()[0]))) return undefined;

  const type = prop.columnTypes[0].toLowerCase();
  if (!holds(field.type, type)) return undefined;
  // MySQL's usual collations ignore case, accents and trailing spaces.
  const bytewise =
    dialect !== 'mysql' && !(prop as { collation?: string }).collation && !mapping.platform.getConfig().get('collate');
  const compares = (value: unknown): value is QueryValue => {
    if (field.type === 'boolean') return typeof value === 'boolean';
    if (field.type === 'number')
      return (typeof value === 'number' || typeof value === 'string') && SAFE_INTEGER.test(String(value));
    if (field.type !== 'keyword' || typeof value !== 'string' || !bytewise) return false;
    return type === 'uuid' ? UUID.test(value) : value.isWellFormed() && !value.includes('\0');
  };
  return { field: field.name, compares, ordered: field.type === 'number' };
}

/** Whether a property is one column, loaded as it is. */
function isPlain(prop: EntityProperty): boolean {
  return (
    (isScalar(prop) || isForeignKey(prop)) &&
    prop.columnTypes?.length === 1 &&
    !(prop.formula || prop.generated || prop.array || prop.getter || prop.setter || prop.inherited) &&
    !(prop as { accessor?: unknown }).accessor &&
    !/collate/i.test(prop.extra ?? '') &&
    (!prop.customType || FAITHFUL_TYPES.test(prop.customType.constructor.name))
  );
}

/** Whether a type of field holds a type of column without loss. Dates are only ever tested for null. */
function holds(field: FieldType, column: string): boolean {
  if (field === 'number') return INTEGER_COLUMN.test(column);
  if (field === 'boolean') return /^bool(ean)?$/.test(column) || INTEGER_COLUMN.test(column);
  if (field === 'keyword') return STRING_COLUMN.test(column) || column === 'uuid';
  return field === 'date' && /^(date|timestamp)/.test(column);
}
