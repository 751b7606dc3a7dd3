import { types } from 'node:util';
import { schemaErrors } from './errors.js';
import type { Field } from './field.js';
import { encodeStored } from './stored.js';
import { TERM_CODECS } from './terms.js';

/** The most characters in one value. */
export const MAX_VALUE_LENGTH = 2 ** 24;

/** One field of a document, checked and encoded. */
export interface FieldValues {
  readonly field: string;
  /** A text field's texts, or any other field's terms. Empty when the field is not indexed. */
  readonly values: readonly string[];
  readonly stored?: string;
}

/** What a back end indexes. */
export interface Document {
  readonly key: string;
  readonly fields: readonly FieldValues[];
  /** Hidden terms by which the document can be found again. No query reaches them. */
  readonly links?: readonly string[];
  /** Hidden text that is kept with the document. */
  readonly note?: string;
  /** A dormant document keeps its links and its note, and matches nothing. */
  readonly dormant?: boolean;
}

/** Checks and encodes a value, or a list of them. Returns undefined for a null. */
export function encodeField(field: Field, value: unknown): FieldValues | undefined {
  if (value === null || value === undefined) return undefined;
  const values: string[] = [];
  collect(field, value, values);
  return {
    field: field.name,
    values: field.index ? values : [],
    stored: field.store ? encodeStored(value) : undefined,
  };
}

function collect(field: Field, value: unknown, into: string[]): void {
  if (value === null || value === undefined) return;
  if (typeof value === 'object' && (Array.isArray(value) || types.isSet(value))) {
    for (const item of value as Iterable<unknown>) collect(field, item, into);
    return;
  }
  const codec = TERM_CODECS[field.type];
  const encoded = codec.encode(value);
  if (encoded === undefined) throw schemaErrors.invalidValue(field.name, codec.expected, value);
  if (encoded.length > MAX_VALUE_LENGTH) throw schemaErrors.valueTooLong(field.name, encoded.length, MAX_VALUE_LENGTH);
  into.push(encoded);
}
