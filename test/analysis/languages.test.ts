import { expect, test } from '@jest/globals';
import { LANGUAGES } from '../../src/analysis/languages/languages.js';
import { layout, searcher, terms } from './support.js';

/** A text, a query with another form of its word, and a stop word. */
const SAMPLES = {
  arabic: ['الكتاب', 'كتاب', 'في'],
  armenian: ['ուսանողները', 'ուսանող', 'և'],
  basque: ['museoetan', 'museoak', 'eta'],
  catalan: ["l'escola", 'escoles', 'amb'],
  danish: ['husene', 'huset', 'og'],
  dutch: ['boeken', 'boek', 'het'],
  english: ['Loved', 'loving', 'The'],
  finnish: ['taloissa', 'talo', 'ja'],
  french: ['L’animal', 'animaux', 'été'],
  german: ['Häuser', 'Haus', 'für'],
  greek: ['ανθρώπους', 'ΑΝΘΡΩΠΟΣ', 'και'],
  hungarian: ['házakban', 'ház', 'és'],
  indonesian: ['membaca', 'bacaan', 'yang'],
  irish: ["d'fhear", 'fhear', 'agus'],
  italian: ["dell'amico", 'amico', 'della'],
  lithuanian: ['namuose', 'namas', 'ir'],
  norwegian: ['bilene', 'bil', 'og'],
  portuguese: ['livros', 'livro', 'não'],
  romanian: ['copacilor', 'copac', 'acea'],
  russian: ['красными', 'Красный', 'и'],
  spanish: ['canciones', 'canción', 'los'],
  swedish: ['bilarna', 'bil', 'och'],
  turkish: ["IŞIKLAR'da", 'ışık', 'İçin'],
};

test('english drops words of grammar, and keeps those that people search for', () => {
  const found = terms('What is the oil well that he would not drill under', 'english');
  expect(found).toEqual(['oil', 'well', 'not', 'drill', 'under']);
});

test.each(LANGUAGES)('%s finds another form of a word, and drops its stop words', async language => {
  const [text, query, stopWord] = SAMPLES[language];
  expect((await searcher([text, 'xyz'], language))(query)).toEqual([text]);
  expect(terms(stopWord, language)).toEqual([]);
});

test.each([
  ['spanish', 'información', 'informacion'],
  ['french', 'sécurité', 'securite'],
  ['turkish', 'İstanbul', 'ISTANBUL'],
  ['german', 'Straße', 'strasse'],
])('%s finds %s without its accents, and the other way round', async (language, accented, bare) => {
  const search = await searcher([accented, bare], language);
  expect(search(accented)).toHaveLength(2);
  expect(search(bare)).toHaveLength(2);
});

test('english drops possessives, and leaves a gap for each stop word', () => {
  expect(layout('The dog’s bones of C++', 'english')).toBe('dog@1 bone@2 c++@4');
});

test('english does not stem a whole address', () => {
  expect(terms('sales@example.services', 'english')).toContain('sales@example.services');
});
