import { loadPackage } from '../loadPackage.js';
import { traitsOf, type Language } from './languages.js';

/** The same words as Lucene drops. The packages' lists also hold words that people search for: down, off, before. */
const ENGLISH = `a an and are as at be but by for if in into is it no not of on or such that the their then there these
  they this to was will with`.split(/\s+/);

export function loadStopWords(language: Language): readonly string[] {
  if (language === 'english') return ENGLISH;
  const { stopList } = traitsOf(language);
  if (stopList) return loadPackage<Record<string, string[]>>('stopword').exports[stopList];
  return loadPackage<{ stopwords: string[] }>(`@orama/stopwords/${language}`).exports.stopwords;
}
