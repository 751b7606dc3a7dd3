import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { analyze, defineAnalyzer, filters } from '../../src/analysis/index.js';
import { resolveAnalyzer } from '../../src/analysis/registry.js';

const PIECES = [
  ..."aaabB1  .-+#@/'’_ßİéЖ搜索がไทย👍🇩\u0301\u200d\u00ad\0\n\udc00．＋ﬃ",
  ...[
    '\ud800',
    'ประเทศไทย',
    'U.S.A',
    'net',
    'the',
    ' a b ',
    '<b>',
    '</p>',
    '<',
    '&amp;',
    '&fjlig;',
    '<![CDATA[',
    'x'.repeat(254),
  ],
];
const texts = fc.oneof(
  fc.string({ unit: 'binary' }),
  fc.string({ unit: fc.constantFrom(...PIECES), maxLength: 30, size: 'max' }),
);
const check = holds => fc.assert(fc.property(texts, holds), { seed: 1, numRuns: 200 });

const synonyms = filters.synonyms({ rules: ['a b, net, 1 1 1', 'b => a a, 搜索', '.net => 1'] });
const ANALYZERS = [
  ...['standard', 'simple', 'whitespace', 'keyword', 'autocomplete', 'html', 'english', 'french', 'turkish'],
  ...['unicode', 'ngram', 'path', { type: 'edgeNgram', side: 'back' }].map(tokenizer => ({ tokenizer })),
  ...['shingle', 'ngram', synonyms, filters.wordDelimiter({ catenate: true })].map(step => ({ filters: [step] })),
  { charFilters: ['html', { type: 'mapping', mappings: { a: '', b: 'x y', '..': '.' } }] },
];

test.each(ANALYZERS)('tokens of %j are in order and within any text', option => {
  const analyzer = resolveAnalyzer(option, {}, 'test');
  check(text =>
    [false, true].every(query =>
      analyze(text, analyzer, { query }).every(({ term, position, positionLength, start, end }, i, tokens) => {
        const previous = tokens[i - 1] ?? { start: 0, position: 0 };
        const isInOrder = previous.start <= start && previous.position <= position;
        return isInOrder && term !== '' && positionLength > 0 && start < end && end <= text.length;
      }),
    ),
  );
});

test('the folding tokenizer makes the terms that the filters would', () => {
  const unfused = defineAnalyzer({ filters: ['length', 'lowercase', 'foldAccents'] });
  const placed = tokens => new Set(tokens.map(({ term, start }) => `${term} ${start}`));
  check(text =>
    expect(placed(analyze(text, unfused, { query: true }))).toEqual(placed(analyze(text, 'standard', { query: true }))),
  );
});

test('every term of a text as a query is a term of that text, at the same position', () => {
  const placed = tokens => tokens.map(({ term, position }) => `${term} ${position}`);
  check(text =>
    expect(placed(analyze(text))).toEqual(expect.arrayContaining(placed(analyze(text, 'standard', { query: true })))),
  );
});

test.each(['a', 'é', '搜', '👍', '\ud800', '\ufeff'])('a huge token of %j comes back as it was written', unit => {
  for (const head of ['', 'a', 'aa', 'aaa']) {
    const text = head + unit.repeat(1500);
    expect(analyze(text, 'keyword')[0].term).toBe(text);
  }
});
