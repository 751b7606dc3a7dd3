import type { Token } from '../../analysis/Analyzer.js';
import type { TermCount, TermPositions } from '../../backends/IndexContents.js';
import type { MatchOptions } from '../../query/options.js';
import type { Field } from '../../schema/field.js';
import type { UpkeepOptions } from '../types.js';

export type { MatchOptions, TermCount, Token };

export interface IndexDescription {
  entityName: string;
  /** The database schema that the entity's table is in, if it has one. */
  schema: string | undefined;
  fields: FieldDescription[];
}

export interface FieldDescription extends Field {
  /** For a text field, the analyzer's name; `'custom'` where the mapping gives a definition. */
  readonly analyzer?: string;
  readonly searchAnalyzer?: string;
}

export interface TermsOptions extends UpkeepOptions {
  /** Only terms that start with this. For text and keyword fields. */
  prefix?: string;
  /** Default: 20. */
  limit?: number;
}

export type PostingsOptions = Omit<TermsOptions, 'prefix'>;

export interface TermPostings {
  /** How many documents have the term. */
  total: number;
  /** In key order. Only text fields have positions. */
  postings: { key: unknown; positions: number[] }[];
}

export interface IndexedDocument {
  entityName: string;
  key: unknown;
  /** Why the row could not be indexed, if it could not. */
  failure: string | undefined;
  /** The fields that hold anything. A row that failed, or that is kept only until `when` accepts it, has none. */
  fields: { name: string; terms: TermPositions[]; stored?: unknown }[];
}

/** Names either an analyzer, or an entity and one of its text fields. Default: the extension's analyzer. */
export interface AnalyzerChoice {
  analyzer?: string;
  entity?: unknown;
  field?: string;
  /** Analyze the text as a query rather than as a value to index. */
  query?: boolean;
}

/** A query after analysis, as people read it. */
export interface QueryOutline {
  description: string;
  clauses: QueryOutline[];
}
