import type { PatternQuery } from '../../query/Query.js';
import { parseRegexp, rewriteWildcard } from '../../query/regexp.js';
import type { IndexField } from '../IndexSchema.js';
import { foldRegexp } from './foldRegexp.js';
import type { TermLevelQuery } from './TermLevelQuery.js';
import { automatonOf } from './termSets.js';

/** Folds the plain characters of a pattern as the field folds words, and refuses a pattern that cannot run. */
export function analyzePattern(field: IndexField, { kind, text }: PatternQuery, boost: number): TermLevelQuery {
  const fold = (fragment: string) => field.searchAnalyzer?.normalize(fragment) ?? fragment;
  if (kind === 'prefix') return { kind, field, text: fold(text), boost };
  if (kind === 'regexp') parseRegexp(text); // So that an error points into the text as it was given.
  const folded =
    kind === 'regexp' ? foldRegexp(text, fold) : rewriteWildcard(text, run => fold(run.replace(/\\([^])/g, '$1')));
  const leaf = { kind, field, text: folded, boost };
  automatonOf(leaf);
  return leaf;
}
