import type { IndexField } from '../IndexSchema.js';

/** A query after analysis: fields are resolved, texts are terms, and boosts have reached the leaves. */
export type TermLevelQuery =
  | { readonly kind: 'all'; readonly boost: number }
  | { readonly kind: 'term'; readonly field: IndexField; readonly term: string; readonly boost: number }
  | {
      readonly kind: 'phrase';
      readonly field: IndexField;
      readonly words: readonly { readonly term: string; readonly position: number }[];
      readonly boost: number;
    }
  | {
      readonly kind: 'bool';
      readonly must: readonly TermLevelQuery[];
      readonly should: readonly TermLevelQuery[];
      readonly mustNot: readonly TermLevelQuery[];
      readonly filter: readonly TermLevelQuery[];
    };

export const NOTHING: TermLevelQuery = { kind: 'bool', must: [], should: [], mustNot: [], filter: [] };
