import { show } from '../errors.js';
import { schemaErrors } from './errors.js';

export const FIELD_TYPES = ['text', 'keyword', 'number', 'date', 'boolean', 'geo'] as const;

/** How a field's values are indexed and compared. */
export type FieldType = (typeof FIELD_TYPES)[number];

/** A field as users describe it. The analyzer's type is a parameter, since a schema does not know analysis. */
export interface FieldOptions<Analyzer = unknown> {
  type?: FieldType;
  /** Whether the field can be searched. Default: `true`. */
  index?: boolean;
  /** Whether the value comes back in `hit.stored`; `'compressed'` trades speed for size. Default: `false`. */
  store?: boolean | 'compressed';
  /** `false` keeps a string as one exact term. */
  tokenize?: boolean;
  analyzer?: Analyzer;
  /** Analyzes queries. Default: `analyzer`. */
  searchAnalyzer?: Analyzer;
  /** The field's weight at query time. Default: 1. */
  boost?: number;
  /** Lets results be sorted by a text field. All other types can always be sorted. */
  sortable?: boolean;
}

/** A checked field, with every default filled in. */
export interface Field {
  readonly name: string;
  readonly type: FieldType;
  readonly index: boolean;
  readonly store: boolean | 'compressed';
  readonly boost: number;
  readonly sortable: boolean;
}

export const FIELD_OPTIONS = ['type', 'index', 'store', 'tokenize', 'analyzer', 'searchAnalyzer', 'boost', 'sortable'];

const MAX_BOOST = 1e9;

/** Checks the options of `owner`'s field `name` and fills in the defaults. */
export function defineField(owner: string, name: string, options: FieldOptions): Field {
  const fail = (problem: string) => schemaErrors.invalidField(owner, name, problem);
  // Control characters mark the engine's hidden fields, and '__proto__' cannot key `hit.stored`.
  if (name === '' || name === '__proto__' || /\p{Cc}/u.test(name)) throw fail('has an unusable name. Rename it.');
  if (typeof options !== 'object' || options === null) throw fail(`needs an options object, not ${show(options)}.`);
  const unknown = Object.keys(options).find(option => !FIELD_OPTIONS.includes(option));
  if (unknown !== undefined) throw schemaErrors.unknownChoice(owner, name, 'option', unknown, FIELD_OPTIONS);

  const { type: declared = 'text', index = true, store = false, tokenize = true, boost = 1 } = options;
  if (!FIELD_TYPES.includes(declared)) {
    throw schemaErrors.unknownChoice(owner, name, 'type', String(declared), FIELD_TYPES);
  }
  const type = declared === 'text' && !tokenize ? 'keyword' : declared;
  const { sortable = index && type !== 'text' } = options;
  for (const [option, value] of Object.entries({ index, tokenize, sortable })) {
    if (typeof value !== 'boolean') throw fail(`has ${option}: ${show(value)}. Use true or false.`);
  }
  if (![true, false, 'compressed'].includes(store)) {
    throw fail(`has store: ${show(store)}. Use true, false or 'compressed'.`);
  }
  if (typeof boost !== 'number' || !(boost >= 0 && boost <= MAX_BOOST)) {
    throw fail(`has boost: ${show(boost)}. Use a number from 0 to ${MAX_BOOST}.`);
  }
  if (!index && !store) throw fail('is neither indexed nor stored. Set index: true or store: true, or remove it.');
  if (!index && sortable) throw fail('is sortable but not indexed. Set index: true, or remove sortable.');
  if (type !== 'text' && (options.analyzer !== undefined || options.searchAnalyzer !== undefined)) {
    throw fail(`is a ${type} field, which takes no analyzer. Remove the analyzer, or make it a tokenized text field.`);
  }
  return { name, type, index, store, boost, sortable: sortable || (index && type !== 'text') };
}
