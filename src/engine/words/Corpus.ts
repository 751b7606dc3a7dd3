import { checkQueryOptions, type QueryOptions } from '../../query/options.js';
import type { Query } from '../../query/Query.js';
import { encodeField } from '../../schema/document.js';
import { JointSchema } from '../collecting/JointSchema.js';
import type { IndexField, IndexSchema } from '../IndexSchema.js';
import type { IndexSearchOptions } from '../search.js';

/** A document's values by field: a text field's texts, or any other field's terms. A field that is absent is unknown. */
export type FieldTexts = ReadonlyMap<string, readonly string[]>;

type Awaitable<Value> = Value | Promise<Value>;

/**
 * The documents that one caller may see. Suggestions, corrections and concepts learn of an index through this alone,
 * so no word or count of theirs can come from a hidden document.
 */
export interface Corpus {
  /** Where bare words are looked for. */
  readonly fields: readonly IndexField[];
  /** The fields that a query string can name. */
  readonly namedFields: readonly IndexField[];
  size(): Awaitable<number>;
  /** How many documents match each query. */
  count(queries: readonly (string | Query)[]): Awaitable<number[]>;
  /** The texts of the best matches. */
  best(query: Query, limit: number, offset?: number): Awaitable<FieldTexts[]>;
}

/** Those of a search's options that its corpus follows. No timeout: a count that stopped early would be wrong. */
export function corpusOptions(options: IndexSearchOptions): IndexSearchOptions {
  checkQueryOptions(options);
  const { searchFields, allowedFields, within, syntax, operator, minimumShouldMatch, signal, k1, b } = options;
  return { searchFields, allowedFields, within, syntax, operator, minimumShouldMatch, signal, k1, b };
}

export function corpusFields(
  schemas: readonly IndexSchema[],
  { searchFields, allowedFields }: QueryOptions,
): Pick<Corpus, 'fields' | 'namedFields'> {
  const joint = new JointSchema(schemas);
  for (const name of [...(searchFields ?? []), ...(allowedFields ?? [])]) joint.all(name);
  const namedFields = schemas
    .flatMap(schema => schema.fields)
    .filter(({ name, index }) => index && (allowedFields?.includes(name) ?? true));
  const fields = namedFields.filter(({ name, type }) =>
    searchFields ? searchFields.includes(name) && ['text', 'keyword'].includes(type) : type === 'text',
  );
  return { fields, namedFields };
}

/** The texts of those of `fields` that are stored. `stored` must have been loaded with them. */
export function storedTexts(
  fields: readonly IndexField[],
  stored: Record<string, unknown>,
): Map<string, readonly string[]> {
  const texts = new Map<string, readonly string[]>();
  for (const field of fields) {
    const value = Object.hasOwn(stored, field.name) ? stored[field.name] : undefined;
    if (field.store) texts.set(field.name, encodeField({ ...field, store: false }, value)?.values ?? []);
  }
  return texts;
}
