import { stem as stemEnglish } from 'porter2';
import { loadPackage } from '../loadPackage.js';
import packages from '../packages.cjs';
import { traitsOf, type Language } from './languages.js';

export interface Stemmer {
  readonly algorithm: string;
  /** The package that it comes from, and that package's version. */
  readonly version: string;
  stem(word: string): string;
}

export function loadStemmer(algorithm: Language | 'porter'): Stemmer {
  if (algorithm === 'english') return { algorithm, version: `porter2@${packages.porter2Version}`, stem: stemEnglish };
  if (algorithm === 'porter' || traitsOf(algorithm).snowball) {
    const { exports, version } = loadPackage<{ newStemmer(name: string): Pick<Stemmer, 'stem'> }>('snowball-stemmers');
    const stemmer = exports.newStemmer(algorithm);
    return { algorithm, version, stem: word => stemmer.stem(word) };
  }
  const { exports, version } = loadPackage<{ stemmer: Stemmer['stem'] }>(`@orama/stemmers/${algorithm}`);
  return { algorithm, version, stem: exports.stemmer };
}
