import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { filters } from '../../src/analysis/index.js';
import { q, SearchIndex } from '../../src/engine/index.js';
import { typedText } from '../query/typedText.js';

const FIELDS = {
  title: { boost: 3 },
  body: { analyzer: 'english' },
  status: { type: 'keyword' },
  size: { type: 'number' },
  due: { type: 'date' },
  place: { type: 'geo' },
};

/** `find` gives the numbers of the matching documents, best first. */
async function indexOf(documents, fields = FIELDS) {
  const index = await SearchIndex.open({ fields });
  documents.forEach((document, i) => index.put(String(i), document));
  const find = (query, options) => index.search(query, options).hits.map(hit => Number(hit.key));
  return { index, find, all: (query, options) => find(query, options).sort() };
}
const having = (field, ...values) => indexOf(values.map(value => ({ [field]: value })));
const code = name => expect.objectContaining({ code: name });

describe('words', () => {
  test("with 'and', each word may match in any field, and a stop word of one is not asked of it", async () => {
    const { all } = await indexOf([
      { title: 'Running', body: 'the red shoes' },
      { title: 'Running' },
      { title: 'The Who' },
    ]);
    expect(all('running the shoe', { operator: 'and' })).toEqual([0]);
    expect(all('the', { operator: 'and' })).toEqual([2]);
  });

  test('minimumShouldMatch counts words and phrases', async () => {
    const { all } = await having('title', 'x y z', 'x y', 'x');
    expect(all('x y z', { minimumShouldMatch: 2 })).toEqual([0, 1]);
    expect(all('x y "y z"', { minimumShouldMatch: '100%' })).toEqual([0]);
    expect(all('z', { minimumShouldMatch: 2 })).toEqual([0]);
  });

  test('fuzzy ranks an exact match first, however long its text and light its field', async () => {
    const { find } = await indexOf([
      { title: 'hearth hearth' },
      { body: `heart ${'word '.repeat(500)}` },
      { title: 'hat' },
    ]);
    expect(find('heart', { fuzzy: true })).toEqual([1, 0]);
    expect(find('heart~')).toEqual([1, 0, 2]);
  });

  test('fuzzy leaves short words, numbers, codes and exclusions exact', async () => {
    const { all } = await having('title', 'go 2024 abc-123', 'hearth');
    expect(all('to 2025 abd-456', { fuzzy: true })).toEqual([]);
    expect(all('haerth -heart', { fuzzy: true })).toEqual([1]);
  });

  test('a fixed prefix rules out terms that are shorter than it', async () => {
    const { all } = await having('title', 'o', 'ox', 'oxen');
    expect(all(q.fuzzy('title', 'ox', { prefixLength: 2 }))).toEqual([1, 2]);
  });

  test('prefix finds a stemmed word at every keystroke', async () => {
    const { all } = await having('body', 'civil engineering theory', 'civil law');
    for (const word of ['engineering', 'theory']) {
      for (let length = 2; length <= word.length; length++) {
        expect(all(`civil ${word.slice(0, length)}`, { prefix: true, operator: 'and' })).toContain(0);
      }
    }
    expect(all('civil engineeri', { prefix: true, operator: 'and' })).toEqual([0]);
    expect(all(q.phrasePrefix('body', 'civil la'))).toEqual([1]);
  });

  test('a compound whose unfinished end has too many completions matches its parts anywhere', async () => {
    const many = Array.from({ length: 65_536 }, (_, i) => `sx${i}`).join(' ');
    const { all } = await having('title', 'tele-sales', 'sales by tele', 'tele-marketing', many);
    expect(all('tele/sa', { prefix: true })).toEqual([0]);
    expect(all('tele/s', { prefix: true })).toEqual([0, 1]);
    expect(() => all(q.phrasePrefix('title', 'tele s'))).toThrow(code('LIMIT_EXCEEDED'));
  });

  test('synonyms of several words match, in phrases too', async () => {
    const analyzer = { extends: 'english', filters: [filters.synonyms({ rules: ['ny, new york, big red apple'] })] };
    const texts = ['visit ny today', 'visit new york today', 'visit big red apple today', 'visit new apple today'];
    const { all } = await indexOf(
      texts.map(body => ({ body })),
      { body: { analyzer } },
    );
    for (const query of ['ny', 'new york', '"visit ny today"', '"visit new york today"'])
      expect(all(query)).toEqual([0, 1, 2]);
  });

  test('the words of a text field’s group are one text, and those of another field are values', async () => {
    const analyzer = { extends: 'standard', filters: [filters.synonyms({ rules: ['ny, new york'] })] };
    const documents = [
      { body: 'ny', status: 'open' },
      { body: 'new york', status: 'done' },
    ];
    const { all } = await indexOf(documents, { body: { analyzer }, status: { type: 'keyword' } });
    for (const syntax of ['lenient', 'strict']) {
      expect(all('body:(new york)', { syntax })).toEqual([0, 1]);
      expect(all('body:(new york)', { syntax, operator: 'and' })).toEqual([0, 1]);
      expect(all('+status:(open done)', { syntax })).toEqual([0, 1]);
    }
  });

  test.each(['title', 'body'])('a pasted address outranks a short %s that repeats its parts', async field => {
    for (const address of ['info@example.com', 'https://example.com/docs/start', 'AB-1234']) {
      const parts = `${address.replace(/\W+/g, ' ')} `;
      const { find } = await having(field, parts.repeat(3), `${address} ${'word '.repeat(200)}`, 'other');
      expect(find(address)).toEqual([1, 0]);
    }
  });

  test.each(['.NET', 'Disney+', 'info@example.com'])('%s outranks its bare words in a weightier field', async name => {
    const bare = `${name.replace(/\W+/g, ' ')} `;
    const { find } = await indexOf([
      { title: bare.repeat(3) },
      { body: `${name} ${'word '.repeat(200)}` },
      { body: 'x' },
    ]);
    for (const options of [{}, { operator: 'and' }, { fuzzy: true }, { prefix: true }]) {
      expect(find(name, options)).toEqual([1, 0]);
    }
  });

  test('in a sentence, a word with punctuation weighs no more than another', async () => {
    const { find } = await having('title', 'e.g. this', 'red wool', 'other');
    expect(find('e.g. red wool')).toEqual([1, 0]);
  });

  test('a stray accent is the start of no word', async () => {
    expect((await having('title', 'x', 'y')).all('x \u0301', { prefix: true })).toEqual([0]);
  });

  test('fuzzy forgives a slip that changes how a word is stemmed', async () => {
    const { all } = await having('body', 'university', 'managers', 'communication', 'responsibilities');
    const slips = ['univeristy', 'mangers', 'communicaton', 'responsibilites'];
    expect(slips.map(slip => all(slip, { fuzzy: true }))).toEqual([[0], [1], [2], [3]]);
    expect(all(slips.join(' '))).toEqual([]);
  });

  test('in a search box, a text with wildcard signs finds itself', async () => {
    const { all } = await having('title', 'M*A*S*H', 'E*TRADE', 'Really?Yes', 'mash', 'trade');
    expect(['M*A*S*H', 'e*trade', 'really?yes'].map(text => all(text))).toEqual([[0, 3], [1], [2]]);
    expect(all('M*A*S*H', { syntax: 'strict' })).toEqual([3]);
  });

  test('a distance past the limit is refused, but in a search box', async () => {
    const { all } = await having('title', 'x y z');
    const [x, z] = ['x', 'z'].map(term => q.spanTerm('title', term));
    const trees = [
      q.phrase('title', 'x z', { slop: 1001 }),
      q.spanNear([x, z], { slop: 1001 }),
      q.spanNot(x, z, { post: 1001 }),
    ];
    for (const query of ['"x z"~1001', ...trees]) {
      expect(() => all(query, { syntax: 'strict' })).toThrow(code('LIMIT_EXCEEDED'));
    }
    expect(all('"x z"~1000', { syntax: 'strict' })).toEqual([0]);
    expect(all('"x z"~1001')).toEqual([0]);
  });

  test('no phrase or span reaches across two values of an array', async () => {
    const { all } = await having('title', ['x y', 'z'], 'y w z');
    const [y, z] = [q.spanTerm('title', 'y'), q.spanTerm('title', 'z')];
    expect(all('"y z"~99999')).toEqual([1]);
    expect(all(q.spanNear([y, y, z], { slop: 1000, inOrder: false }))).toEqual([1]);
  });

  test('patterns are folded as words are, and never backtrack', async () => {
    const { all } = await having('title', 'Café', 'a'.repeat(200), '😀𝐀красный');
    for (const query of ['CAFÉ*', 'C?FÉ', '/CAF[É]/', 'CAFF~1']) expect(all(query)).toEqual([0]);
    expect(all('/(a+)+b/ /.*a.{100}b/')).toEqual([]);
    expect(all('*красн?й')).toEqual([2]);
  });

  test.each([
    ['[æøå]ble', ['æble', 'able']],
    ['[^æøå]ble', ['eble', 'üble', 'bble']],
    ['Stra[ßs]e', ['Straße', 'strase']],
    ['[à-þ]ble', ['æble', 'able', 'eble', 'üble']],
    ['[À-Þ]ble', ['æble', 'able', 'eble', 'üble']],
    ['[ù-ü]ble', ['üble']],
    ['Straß?e', ['Straße', 'strae']],
    ['"STRAß"?e', ['Straße', 'e']],
    ['[ÿ-ā]|[D-F]', ['e']],
    ['[]E-]', ['e']],
  ])('in /%s/, a letter that folds to two is still one', async (pattern, found) => {
    const words = ['æble', 'able', 'eble', 'üble', 'bble', 'Straße', 'strase', 'strae', 'e'];
    const { all } = await having('title', ...words);
    expect(all(q.regexp('title', pattern)).map(i => words[i])).toEqual(found);
  });
});

describe('values', () => {
  test('numbers compare as numbers', async () => {
    const { all } = await having('size', 111, 15, -2.5, '11.50', 9007199254740993n);
    expect(all('size:[11 TO 20]')).toEqual([1, 3]);
    expect(all('size:<0 size:11.5')).toEqual([2, 3]);
    expect(all(q.range('size', { gt: 9007199254740992n }))).toEqual([4]);
  });

  test('a partial date is all of its time', async () => {
    const { all } = await having(
      'due',
      '2024-02-29T23:59:59.999Z',
      new Date('2024-03-01'),
      '2024-03-31T23:00Z',
      '2024-04',
    );
    expect(all('due:2024-03')).toEqual([1, 2]);
    expect(all('due:>2024-03')).toEqual([3]);
    expect(all('due:<=2024-03')).toEqual([0, 1, 2]);
    expect(all(q.terms('due', ['2024-02', new Date('2024-04-01')]))).toEqual([0, 3]);
  });

  test('a bad value matches nothing in a search box, and is an error elsewhere', async () => {
    const { all } = await having('size', 1);
    expect(all('size:big size:1* due:[a TO b] place:here')).toEqual([]);
    expect(() => all('size:big', { syntax: 'strict' })).toThrow(/size is compared with a number/);
    expect(() => all(q.prefix('size', '1'))).toThrow(code('INVALID_QUERY'));
  });

  test('a pole has every longitude, the date line has two, and tiny latitudes are found', async () => {
    const filler = Array.from({ length: 300 }, (_, i) => ({ lat: 45, lon: i / 10 }));
    const { all } = await having(
      'place',
      { lat: 90, lon: 10 },
      { lat: 5, lon: -180 },
      { lat: -3e-9, lon: 0 },
      ...filler,
    );
    expect(all(q.geoDistance('place', { lat: 90, lon: -120 }, 0))).toEqual([0]);
    expect(all(q.geoBox('place', { south: 0, west: 170, north: 90, east: 180 }))).toEqual([0, 1]);
    expect(all(q.geoDistance('place', { lat: 0, lon: 0 }, 1))).toEqual([2]);
  });
});

describe('guards', () => {
  test('allowedFields holds for names and for bare words', async () => {
    const { all } = await indexOf([{ title: 'public', body: 'secret', status: 'hidden' }]);
    const options = { allowedFields: ['title'], searchFields: ['title', 'body'] };
    for (const query of ['secret', 'body:secret', 'status:*', 'sec*', '/s.*/', '\0links:*'])
      expect(all(query, options)).toEqual([]);
    expect(all('public', options)).toEqual([0]);
    expect(() => all('body:secret', { ...options, syntax: 'strict' })).toThrow(/Fields: title\.$/);
  });

  test.each([
    ['length', `trout ${'x'.repeat(70_000)}`],
    ['nesting', `${'('.repeat(5000)}trout${')'.repeat(5000)}`],
    ['clauses', `trout ${'a-b '.repeat(1100)}`],
    ['pattern size', 'trout /(a{999}){999}/'],
  ])('past the limit on %s, lenient syntax reads words and strict syntax refuses', async (_, text) => {
    const { all } = await having('title', 'trout');
    expect(all(text)).toEqual([0]);
    expect(() => all(text, { syntax: 'strict' })).toThrow(code('LIMIT_EXCEEDED'));
  });

  test('no text in a search box throws', async () => {
    const { index } = await indexOf([{ title: 'a b trout', body: 'é 搜', size: 5, due: '2024' }]);
    const options = fc.record({ operator: fc.constantFrom('and', 'or'), prefix: fc.boolean(), fuzzy: fc.boolean() });
    const property = fc.property(
      typedText,
      options,
      (text, chosen) => index.search(text, { ...chosen, explain: true }).total <= 1,
    );
    fc.assert(property, { seed: 1, numRuns: 800 });
  });

  test.each([
    [{ kind: 'trem' }, /Did you mean 'term'/],
    [{ kind: 'bool', must: [null] }, /'must' must be an array of queries/],
    [{ kind: 'spanOr', clauses: [{ kind: ['spanTerm'] }] }, /'clauses' must be an array of one or more span/],
    [{ kind: 'geoDistance', field: 'place', center: { lat: 0, lon: 0 }, meters: Infinity }, /must be a finite/],
    [q.phrase('title', 'x', { slpo: 1 }), /Did you mean 'slop'/],
    [q.spanOr([q.spanTerm('title', 'x'), q.spanTerm('body', 'x')]), /the same field/],
    [q.term('\0links', 'x'), /has no search field/],
  ])('the bad tree %j is refused', async (tree, message) => {
    const { all } = await having('title');
    expect(() => all(tree)).toThrow(message);
  });

  test('timeout gives only true matches, and signal cancels', async () => {
    const { index } = await having('title', ...Array.from({ length: 3000 }, (_, i) => (i % 2 ? 'x y' : 'x')));
    const query = q.bool({ must: [q.term('title', 'x')], mustNot: [q.term('title', 'y')] });
    const { now } = performance;
    let clock = 0;
    performance.now = () => clock++;
    try {
      const { hits, timedOut } = index.search(query, { limit: 3000, timeout: 15, explain: true });
      expect(timedOut).toBe(true);
      expect(hits.length).toBeGreaterThan(0);
      expect(hits.length).toBeLessThan(1500);
      expect(hits.filter(hit => hit.key % 2)).toEqual([]);
    } finally {
      performance.now = now;
    }
    expect(index.search(query, { timeout: 60_000 })).toMatchObject({ total: 1500, timedOut: false });
    expect(() => index.search('x', { signal: AbortSignal.abort() })).toThrow(code('ABORTED'));
  });
});

test('k1 and b change the ranking, and explain says how', async () => {
  const { find, index } = await having('title', 'x x w w w w w w w w w w', 'x');
  expect(find('x')).toEqual([1, 0]);
  expect(find('x', { b: 0 })).toEqual([0, 1]);
  expect(String(index.search('x w', { k1: 0, explain: true }).hits[0].explanation).split('\n')).toEqual([
    '2.626 = sum of',
    '  0.547 = title:x, boost 3 × idf 0.1823 × tf 1 (frequency 2, length 12, average length 6.5)',
    '  2.079 = title:w, boost 3 × idf 0.6931 × tf 1 (frequency 10, length 12, average length 6.5)',
  ]);
  expect(() => find('x', { b: 2 })).toThrow(code('INVALID_OPTION'));
});
