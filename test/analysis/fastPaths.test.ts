import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { Analyzer } from '../../src/analysis/Analyzer.js';
import { Scanner } from '../../src/analysis/tokenizers/standard/Scanner.js';
import { StandardTokenizer } from '../../src/analysis/tokenizers/standard/StandardTokenizer.js';
import { TermFolder } from '../../src/analysis/tokenizers/standard/TermFolder.js';
import { PIECE_SIZE } from '../../src/analysis/tokenizers/standard/wordRuns.js';
import { foldAll, foldForms } from '../../src/analysis/unicode/folding.js';
import { Vocabulary } from '../../src/analysis/Vocabulary.js';

const ASCII = Array.from({ length: 128 }, (_, code) => String.fromCharCode(code));
const WORDS = [
  'a',
  'Zb',
  '9',
  'net',
  'C',
  'elevenchars',
  'twelveletter',
  'x'.repeat(254),
  "'s",
  ' ',
  ' ',
  '.',
  '-',
  '+',
];
const FOREIGN = ['é', '\x80', '\u0301', '’', '．', '中', '😀', '\ud800', 'ไทย'];
const textOf = (...lists) =>
  fc.array(fc.oneof(...lists.map(list => fc.constantFrom(...list))), { maxLength: 30 }).map(parts => parts.join(''));

test.each([true, false])('plain words come out as the scanner would read them (folding: %s)', folds => {
  const options = { apostropheParts: true, forQueries: false };
  const folder = new TermFolder(folds ? foldAll : foldForms);
  const fast = new Analyzer(new StandardTokenizer({ ...options, folds }));
  const slow = new Analyzer({
    signature: '',
    tokenize(text, tokens) {
      const scanner = new Scanner(text, tokens, { ...options, folder });
      for (let at = 0; at < text.length;) at = scanner.scan(at);
    },
  });
  // The padding puts the text across the cut between two pieces.
  const padding = fc.oneof(fc.constant(0), fc.integer({ min: PIECE_SIZE - 20, max: PIECE_SIZE }));
  const texts = fc.oneof(textOf(WORDS, WORDS, ASCII), textOf(WORDS, ASCII, FOREIGN));
  fc.assert(
    fc.property(padding, texts, (spaces, words) => {
      const text = ' '.repeat(spaces) + words;
      expect(fast.tokens(text)).toEqual(slow.tokens(text));
    }),
    { seed: 11, numRuns: 1500 },
  );
});

test('a vocabulary tells apart terms that differ only in length, in a zero byte or in their tails', () => {
  const stems = ['', 'abcdefgh', 'abcdefghijk', 'é'.repeat(5)];
  const tails = Array.from({ length: 1000 }, (_, n) => n.toString(3).slice(1).replaceAll('0', '\0'));
  const terms = [...new Set(stems.flatMap(stem => tails.map(tail => stem + tail)))];
  const vocabulary = new Vocabulary();
  for (let pass = 0; pass < 2; pass++) expect(terms.map(term => vocabulary.intern(term))).toEqual([...terms.keys()]);
  expect(terms.map((_, id) => vocabulary.text(id))).toEqual(terms);
});
