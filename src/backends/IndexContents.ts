import type { IndexField } from '../engine/IndexSchema.js';

/** What an index holds, term by term. Keys and terms are encoded, and deleted documents are left out. */
export interface IndexContents {
  /** The terms that most documents have; ties are in term order. */
  topTerms(field: IndexField, prefix: string, limit: number): Promise<TermCount[]>;
  /** The first documents that have a term, in key order, and how many there are. */
  postings(field: IndexField, term: string, limit: number): Promise<{ total: number; postings: KeyPositions[] }>;
  /** One entry for each of `fields`. Undefined when there is no such document. */
  document(key: string, fields: readonly IndexField[]): Promise<FieldContents[] | undefined>;
}

export interface TermCount {
  term: string;
  /** How many documents have the term. */
  documents: number;
}

export interface TermPositions {
  term: string;
  /** From 0. Only text fields have any. */
  positions: number[];
}

export interface KeyPositions {
  key: string;
  positions: number[];
}

export interface FieldContents {
  terms: TermPositions[];
  stored: string | undefined;
}
