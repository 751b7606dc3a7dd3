import type { PatternQuery } from '../../query/Query.js';
import { parseRegexp } from '../../query/regexp.js';
import { escapeWildcard } from '../../query/syntax/Lexer.js';
import type { IndexField } from '../IndexSchema.js';
import type { TermLevelQuery } from './TermLevelQuery.js';
import { automatonOf } from './termSets.js';

/** Folds the plain characters of a pattern as the field folds words, and refuses a pattern that cannot run. */
export function analyzePattern(field: IndexField, { kind, text }: PatternQuery, boost: number): TermLevelQuery {
  const fold = (fragment: string) => field.searchAnalyzer?.normalize(fragment) ?? fragment;
  if (kind === 'prefix') return { kind, field, text: fold(text), boost };
  if (kind === 'regexp') parseRegexp(text); // So that an error points into the text as it was given.
  const leaf = { kind, field, text: (kind === 'regexp' ? foldRegexp : foldWildcard)(text, fold), boost };
  automatonOf(leaf);
  return leaf;
}

function foldWildcard(text: string, fold: (fragment: string) => string): string {
  return text.replace(/(?:\\[^]?|[^*?\\])+/g, run => escapeWildcard(fold(run.replace(/\\([^])/g, '$1'))));
}

/** Folding may give a sign, as from a full-width asterisk, which must stay a plain character. */
function foldRegexp(text: string, fold: (fragment: string) => string): string {
  return text.replace(/\\[\0-\x7f]|\\?([a-zA-Z\x80-\uffff]+)/g, (escape, run?: string) => {
    return run === undefined ? escape : fold(run).replace(/[!-/:-@[-^{-~]/g, '\\$&');
  });
}
