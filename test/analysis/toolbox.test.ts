import { expect, test } from '@jest/globals';
import { analyze, charFilters, defineAnalyzer, filters, tokenizers } from '../../src/analysis/index.js';
import { resolveAnalyzer } from '../../src/analysis/registry.js';
import { layout, searcher, sources, terms } from './support.js';

test.each([
  ['simple', 'the@0 xy@1 z@2 café@3 mail@4'],
  ['whitespace', 'The@0 XY&Z@1 Café2mail@2'],
  ['stop', 'xy@1 z@2 café@3 mail@4'],
  ['keyword', 'The XY&Z\u00a0Café2mail@0'],
])('the %s analyzer', (name, expected) => {
  expect(layout('The XY&Z\u00a0Café2mail', name)).toBe(expected);
});

test.each([
  [tokenizers.standard(), 'Café O’Neil', "Café@0 O'Neil@1 ONeil@1 Neil@1"],
  [tokenizers.unicode(), "can't stop 3.14, 搜索!", "can't@0 stop@1 3.14@2 搜@3 索@4"],
  [tokenizers.pattern({ pattern: /\s*,\s*/ }), 'a b , c,,d', 'a b@0 c@1 d@2'],
  [tokenizers.pattern({ pattern: '#(\\w+)', group: 1 }), 'x #one #two', 'one@0 two@1'],
  [tokenizers.pattern({ pattern: /\d*/, group: 0 }), 'a12b3', '12@0 3@1'],
  [tokenizers.ngram(), 'ab😀d', 'ab@0 ab😀@0 b😀@1 b😀d@1 😀d@2'],
  [tokenizers.edgeNgram({ max: 3 }), 'abcd', 'a@0 ab@0 abc@0'],
  [tokenizers.edgeNgram({ min: 2, max: 3, side: 'back' }), 'abcd', 'bcd@0 cd@0'],
  [tokenizers.path(), '/usr/local/bin/', '/usr@0 /usr/local@0 /usr/local/bin@0'],
  [tokenizers.path({ delimiter: ' > ' }), 'Toys > Cars', 'Toys@0 Toys > Cars@0'],
])('the tokenizer %j', (tokenizer, text, expected) => {
  expect(layout(text, { tokenizer })).toBe(expected);
});

test.each([
  [[filters.lowercase()], 'ÉI', 'éi@0'],
  [[filters.lowercase({ language: 'turkish' })], 'Iİ', 'ıi@0'],
  [[filters.foldAccents()], 'Éø', 'Eo@0'],
  [['lowercase', filters.stop({ words: ['Big'] })], 'the BIG dog', 'the@0 dog@2'],
  [['stemmer', filters.stop({ words: ['running'] })], 'running dogs', 'dog@1'],
  [[filters.length({ min: 2, max: 3 })], 'a 😀😀😀 abcd ab', '😀😀😀@1 ab@3'],
  [[filters.porter()], 'generously', 'gener@0'],
  [['lowercase', 'stemmer', filters.protect({ words: ['Windows'] })], 'Windows doors', 'windows@0 door@1'],
  [[filters.wordDelimiter()], 'XMLParser500-x go', 'XML@0 Parser@1 500@2 x@3 go@4'],
  [
    [filters.wordDelimiter({ catenate: true, preserveOriginal: true })],
    'Wi-Fi on',
    'Wi-Fi@0+2 WiFi@0+2 Wi@0 Fi@1 on@2',
  ],
  [[filters.wordDelimiter({ splitOnCase: false, splitOnDigits: false })], 'aB1_c', 'aB1@0 c@1'],
  [[filters.ngram({ min: 2, max: 2 })], 'abc d', 'ab@0 bc@0 d@1'],
  [[filters.edgeNgram({ max: 2, side: 'back' })], 'abc', 'bc@0 c@0'],
  [[filters.shingle({ max: 3 })], 'x y z', 'x@0 x y@0+2 x y z@0+3 y@1 y z@1+2 z@2'],
  [['stop', filters.shingle({ unigrams: false, separator: '_' })], 'x y of z w', 'x_y@0 z_w@3'],
  [[filters.elision()], "L’avion aujourd'hui", "avion@0 aujourd'hui@1"],
])('the filters %j', (steps, text, expected) => {
  expect(layout(text, { tokenizer: 'whitespace', filters: steps })).toBe(expected);
});

test('the parts of a delimited word have offsets of their own', () => {
  expect(sources('a PowerShot', { filters: ['wordDelimiter'] })).toEqual(['a', 'Power', 'Shot']);
});

test('autocomplete finds the starts of words, however long, and no others', async () => {
  const search = await searcher(['Lucène in Action', 'Luck', 'Donaudampfschifffahrtsgesellschaft'], 'autocomplete');
  expect(search('luce')).toEqual(['Lucène in Action']);
  expect(search('"luc in ac"')).toEqual(['Lucène in Action']);
  expect(search('donaudampfschifffahrtsges')).toHaveLength(1);
  expect(search('cene')).toEqual([]);
});

test('a phrase of n-grams finds any substring, and a path finds what lies below it', async () => {
  expect((await searcher(['abcdef', 'cdebcd'], { tokenizer: 'ngram' }))('"bcde"')).toEqual(['abcdef']);
  expect((await searcher(['a.b.c', 'a.x'], { tokenizer: tokenizers.path({ delimiter: '.' }) }))('a.b')).toEqual([
    'a.b.c',
  ]);
});

test('html keeps what a reader sees, with offsets into the markup', () => {
  const html =
    '<style>p{}</style><p title="a>b">Caf&eacute; <b>bo</b>ld<br>1 < 2</p><!-- no --><script>if(a<b)x</script>z<a hre';
  expect(terms(html, 'html')).toEqual(['cafe', 'bold', '1', '2', 'z']);
  expect(sources(html, 'html')).toEqual(['Caf&eacute;', 'bo</b>ld', '1', '2', 'z']);
});

test('mappings apply longest first, after earlier character filters', () => {
  const mapping = charFilters.mapping({ mappings: { ':)': ' happy ', ':))': ' elated ', '&': ' and ', '-': '' } });
  const analyzer = { charFilters: ['html', mapping] };
  expect(terms('R&amp;D :)) e-mail', analyzer)).toEqual(['R', 'and', 'D', 'elated', 'email']);
  expect(sources('R&amp;D :)) e-mail', analyzer)).toEqual(['R', '&amp;', 'D', ':))', 'e-mail']);
});

test('plain functions are tokenizers, filters and analyzers', async () => {
  const byComma = text => text.toLowerCase().split(',');
  expect(sources('Red Wine,tea,TEA', byComma)).toEqual(['Red Wine', 'tea', 'TEA']);
  expect((await searcher(['Red Wine,tea', 'red'], byComma))('"red wine"')).toEqual(['Red Wine,tea']);
  const twice = term => (term === 'x' ? null : [term, ...terms(`${term}s`)]);
  expect(layout('a x b', { filters: [twice] })).toBe('a@0 as@0 b@2 bs@2');
  expect(sources('abc', () => [{ term: 'x', start: 1, end: 2 }])).toEqual(['b']);
});

test('a definition extends a built-in analyzer, even of its own name', () => {
  const named = { english: { extends: 'english', charFilters: ['html'] }, alias: 'english' };
  expect(terms('<p>Dogs</p>', resolveAnalyzer('alias', named, 'test'))).toEqual(['dog']);
  expect(
    terms('Dogs cats', {
      extends: defineAnalyzer({ extends: 'english' }),
      filters: [filters.protect({ words: ['dogs'] })],
    }),
  ).toEqual(['dogs', 'cat']);
});

test('an analyzer from the other build of the package is rebuilt from its definition', () => {
  const foreign = { [Symbol.for('mikro-orm-searchable.analyzer')]: { tokenizer: 'keyword' } };
  expect(terms('a b', foreign)).toEqual(['a b']);
});

test('every change of a definition changes its signature, and nothing else does', () => {
  const definitions = () => [
    {},
    { version: 2 },
    { charFilters: ['html'] },
    ...['a', 'b'].flatMap(word => [
      { charFilters: [charFilters.mapping({ mappings: { x: word } })] },
      { tokenizer: tokenizers.pattern({ pattern: word }) },
      { filters: [filters.stop({ words: [word] })] },
      { filters: ['stemmer', filters.protect({ words: [word] })] },
      { filters: [filters.synonyms({ rules: [`x, ${word}`] })] },
      { filters: [filters.elision({ articles: [word] })] },
    ]),
    ...[2, 3].flatMap(max => ['length', 'ngram', 'edgeNgram', 'shingle'].map(type => ({ filters: [{ type, max }] }))),
    ...['german', 'french', 'basque', 'catalan'].map(language => ({ filters: [filters.stemmer({ language })] })),
    { filters: [term => term.slice(1)] },
    { filters: [term => term.slice(2)] },
    { tokenizer: text => text.split(',') },
    { tokenizer: text => text.split(';') },
  ];
  const signatures = () => definitions().map(definition => defineAnalyzer(definition).signature);
  expect(new Set(signatures()).size).toBe(definitions().length);
  expect(signatures()).toEqual(signatures());
});

test.each([
  ['germn', /unknown analyzer 'germn'. Did you mean 'german'/],
  [7, /expected a name, a definition or a function, not 7/],
  [{ filter: [] }, /no option 'filter'. Did you mean 'filters'/],
  [{ filters: 'stop' }, /'filters' of the definition must be an array/],
  [{ filters: ['lowercas'] }, /no filter 'lowercas'. Did you mean 'lowercase'/],
  [{ filters: [null] }, /a filter must be a name or an object with a 'type', not null/],
  [{ filters: [{ type: 'stop', word: [] }] }, /filter 'stop' has no option 'word'/],
  [
    { filters: [{ type: 'ngram', min: 3, max: 2 }] },
    /'max' of the filter 'ngram' must be a whole number of at least 3/,
  ],
  [{ filters: [{ type: 'stemmer', language: 'klingon' }] }, /must be one of arabic/],
  [{ filters: ['synonyms'] }, /needs 'rules' or 'file'/],
  [{ tokenizer: { type: 'pattern', pattern: '(' } }, /must be a valid regular expression/],
  [{ tokenizer: { type: 'pattern', pattern: 'a', group: 1 } }, /from 0 to 0/],
  [{ filters: [() => true] }, /filter function must return a string/],
  [() => 'text', /tokenizer function must return an array/],
  [() => [{ term: 'x', start: 0, end: 99 }], /within the text/],
])('the mistake in %j is named', (analyzer, message) => {
  expect(() => analyze('text', analyzer)).toThrow(message);
});

test('names that lead in a circle are refused', () => {
  expect(() => resolveAnalyzer('a', { a: { extends: 'b' }, b: 'a' }, 'Item.body')).toThrow(
    /Item.body .* extends itself/,
  );
});
