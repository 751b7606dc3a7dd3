import type { TokenFilter } from '../Analyzer.js';
import type { Stemmer } from '../languages/stemmers.js';
import { release, sign } from '../signature.js';
import { MAX_TOKEN_LENGTH } from '../tokenizers/standard/Scanner.js';
import { foldAccents } from '../unicode/folding.js';
import { UNICODE_RULES } from '../unicode/version.js';
import { ExpandingFilter } from './ExpandingFilter.js';
import { TermFilter } from './TermFilter.js';

const ADDRESS = /[./:@\\]/;

/**
 * Stemmers read accents, so "información" and "informacion" have different stems. With `foldsAccents` a word gets
 * both, and either spelling finds the other.
 */
export function stemmerFilter(
  stemmer: Stemmer,
  protectedWords: ReadonlySet<string>,
  foldsAccents: boolean,
): TokenFilter {
  const signature =
    sign('stemmer/1', stemmer.algorithm, [...protectedWords].sort(), foldsAccents) +
    release(stemmer.version) +
    (foldsAccents ? UNICODE_RULES : '');
  const isKept = (term: string) => term.length > MAX_TOKEN_LENGTH || protectedWords.has(term) || ADDRESS.test(term);
  const stem = (term: string) => (isKept(term) ? term : stemmer.stem(term));
  if (!foldsAccents) return new TermFilter(signature, stem);

  const formsOf = (term: string) => {
    const bare = foldAccents(term);
    return (bare === term || isKept(term) ? [term] : [term, bare]).map(spelling =>
      foldAccents(stem(spelling) || spelling),
    );
  };
  return new ExpandingFilter(signature, formsOf, foldAccents);
}
