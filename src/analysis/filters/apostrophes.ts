import { sign } from '../signature.js';
import { APOSTROPHES, foldCase } from '../unicode/folding.js';
import { TermFilter } from './TermFilter.js';

const APOSTROPHE = new RegExp(`[${APOSTROPHES}]`);

export const englishPossessiveFilter = new TermFilter('possessive/1', term => {
  const endsInS = term.length > 2 && (term.endsWith('s') || term.endsWith('S'));
  return endsInS && APOSTROPHES.includes(term[term.length - 2]) ? term.slice(0, -2) : term;
});

/** Turkish sets every ending of a name off by an apostrophe: Türkiye'de. */
export const turkishPossessiveFilter = new TermFilter(
  'turkishPossessive/1',
  term => term.split(APOSTROPHE, 1)[0] || term,
);

/** Removes an article that an apostrophe ties to the next word: l'avion. */
export function elisionFilter(articles: readonly string[]): TermFilter {
  const known = new Set(articles.map(foldCase));
  return TermFilter.folding(sign('elision/1', [...known].sort()), term => {
    const at = term.search(APOSTROPHE);
    return at > 0 && at + 1 < term.length && known.has(foldCase(term.slice(0, at))) ? term.slice(at + 1) : term;
  });
}
