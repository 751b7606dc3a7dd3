import { loadPackage } from '../loadPackage.js';
import packages from '../packages.cjs';
import { traitsOf, type Language } from './languages.js';

/** On the package's list, but people search for them: a tin can, make-up, the WHO, a will, under 18. */
const MEANINGFUL = new Set(
  `above after again against all am before below between can down during few further may more most must no nor not off
  once only out over own same through under until up us who will`.split(/\s+/),
);

export function loadStopWords(language: Language): readonly string[] {
  // The package's list lacks 'a'.
  if (language === 'english') return ['a', ...packages.englishStopWords().filter(word => !MEANINGFUL.has(word))];
  const { stopList } = traitsOf(language);
  if (stopList) return loadPackage<Record<string, string[]>>('stopword').exports[stopList];
  return loadPackage<{ stopwords: string[] }>(`@orama/stopwords/${language}`).exports.stopwords;
}
