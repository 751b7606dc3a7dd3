import { loadPackage } from '../loadPackage.js';
import packages from '../packages.cjs';
import { traitsOf, type Language } from './languages.js';

/** On the package's list, but people search for them: an oil well, a tin can, make-up, the WHO, under 18. */
const MEANINGFUL = new Set(
  `after all am before between came can come get got like make many more most much never now only out over said same
  still take through under up way well who`.split(/\s+/),
);

export function loadStopWords(language: Language): readonly string[] {
  if (language === 'english') return packages.englishStopWords().filter(word => !MEANINGFUL.has(word));
  const { stopList } = traitsOf(language);
  if (stopList) return loadPackage<Record<string, string[]>>('stopword').exports[stopList];
  return loadPackage<{ stopwords: string[] }>(`@orama/stopwords/${language}`).exports.stopwords;
}
