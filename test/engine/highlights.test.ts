import { expect, test } from '@jest/globals';
import { q, SearchIndex } from '../../src/engine/index.js';
import { createRandom } from '../support/random.js';

async function indexOf(values, analyzer = 'standard') {
  const fields = { title: { store: true }, body: { store: true }, tag: { tokenize: false, store: true } };
  const index = await SearchIndex.open({ fields: { ...fields, notes: {}, year: { type: 'number' } }, analyzer });
  index.put('1', values);
  return index;
}

const hitOf = async (values, query, { analyzer, ...options } = {}) =>
  (await indexOf(values, analyzer)).search(query, { highlight: true, ...options }).hits[0];

/** The body's fragments, with brackets for marks. */
async function marked(body, query, { highlight, ...options } = {}) {
  const brackets = { preTag: '[', postTag: ']', ...highlight };
  return (await hitOf({ body }, query, { ...options, highlight: brackets })).highlights.body;
}

test('stored markup is escaped', async () => {
  const { highlights } = await hitOf({ body: '<script>x</script> apple & "pie"' }, 'apple');
  expect(highlights).toEqual({ body: ['&lt;script&gt;x&lt;/script&gt; <mark>apple</mark> &amp; &quot;pie&quot;'] });
  expect(await marked('a < apple', 'apple', { highlight: { escape: false } })).toEqual(['a < [apple]']);
});

test.each([
  ['She runs; running is fun', 'run', 'She [runs]; [running] is fun', { analyzer: 'english' }],
  [
    'state of the art, art of state',
    '"state of the art"',
    '[state] of the [art], art of state',
    { analyzer: 'english' },
  ],
  ['my heart aches', 'haert', 'my [heart] aches', { fuzzy: true }],
  ['my heart aches', 'hart~1', 'my [heart] aches'],
  ['time timesheet tin', 'tim*', '[time] [timesheet] tin'],
  ['time timesheet tin', 'times', 'time [timesheet] tin', { prefix: true }],
  ['red fox, red hen, old fox', '"red fox"', '[red] [fox], red hen, old fox'],
  ['red old fox and then a red hen', '"red fox"~1', '[red] old [fox] and then a red hen'],
  ['go on and on to go go', '"go go"~1', 'go on and on to [go] [go]'],
  ['red fox, red hen', q.phrasePrefix('body', 'red h'), 'red fox, [red] [hen]'],
  ['red fox hen', 'red OR (hen -fox)', '[red] fox hen'],
  ['red fox hen', '(fox AND owl) OR hen', 'red fox [hen]'],
  ['red fox hen', 'hen -"fox red"', 'red fox [hen]'],
  ['a b c c c a', q.spanNear([q.spanTerm('body', 'a'), q.spanTerm('body', 'c')], { slop: 1 }), '[a] b [c] c c a'],
  ['a b a', q.spanFirst(q.spanTerm('body', 'a'), 1), '[a] b a'],
  ['Café society', 'cafe', '[Café] society'],
  ['我喜欢搜索引擎API', '搜索引擎', '我喜欢[搜索引擎]API'],
  ['red fox', 'fox', 'red [fox]', { within: 'red' }],
])('in %j, %j marks only what matched', async (body, query, expected, options = {}) => {
  expect(await marked(body, query, options)).toEqual([expected]);
});

test('a clause marks only its own field, and only if the rest of it holds', async () => {
  const values = { title: 'fox', body: 'fox hen', tag: 'a b' };
  expect((await hitOf(values, 'title:fox')).highlights).toEqual({ title: ['<mark>fox</mark>'] });
  expect((await hitOf(values, 'tag:"a b"')).highlights).toEqual({ tag: ['<mark>a b</mark>'] });
  expect((await hitOf(values, '(tag:c AND fox) OR hen', { highlight: ['body'] })).highlights).toEqual({
    body: ['fox <mark>hen</mark>'],
  });
  const hit = await hitOf(values, q.match('body', 'hen'), { allowedFields: ['title'] });
  expect(hit.highlights).toEqual({});
});

test('arrays give fragments and offsets by value, and a phrase never spans two', async () => {
  const options = { highlight: { offsets: true }, storedFields: [] };
  const hit = await hitOf({ body: ['a red', 'fox', 'the red fox'] }, '"red fox"', options);
  expect(hit.highlights.body).toEqual(['the <mark>red</mark> <mark>fox</mark>']);
  expect(hit.highlightOffsets.body).toEqual([
    { item: 2, start: 4, end: 7 },
    { item: 2, start: 8, end: 11 },
  ]);
  expect(hit.stored).toEqual({});
});

test('a field that is analyzed as HTML gives the text that a reader sees', async () => {
  const body = '<p class="apple">Caf&eacute; &amp; <b>app</b>le</p><script>apple()</script><p>1 &lt; 2</p>';
  expect(await marked(body, 'apple cafe', { analyzer: 'html' })).toEqual(['[Café] &amp; [apple] 1 &lt; 2']);
});

test('the fragment with the most different words comes first', async () => {
  const filler = 'Nothing of note is said here. '.repeat(20);
  const body = `${filler}A fox, a fox, a fox. ${filler}The fox met a hen. ${filler}`;
  const fragments = await marked(body, 'fox hen', { highlight: { fragmentSize: 40 } });
  expect(fragments).toEqual([
    'The [fox] met a [hen]. Nothing of note is',
    expect.stringContaining('[fox], a [fox], a [fox]'),
  ]);
  expect(await marked(body, 'hen', { highlight: { fragmentSize: 0 } })).toEqual([body.trim().replace('hen', '[hen]')]);
});

test('fragments of random text split no character, and leave no match in them unmarked', async () => {
  const random = createRandom(6);
  const pieces = ['👨‍👩‍👧', '🇩🇪', '😀', '!\u0301', '…', '&', '<', ',fox,'];
  const graphemes = text => [...new Intl.Segmenter().segment(text)].map(({ segment }) => segment);
  for (let round = 0; round < 100; round++) {
    const body = Array.from({ length: 60 }, () => random.pick(pieces)).join('') + ',fox';
    const whole = new Set(graphemes(body));
    for (const fragment of await marked(body, 'fox', {
      highlight: { fragmentSize: 1 + random.int(60), escape: false },
    })) {
      const text = fragment.replaceAll('[fox]', 'fox');
      expect(body).toContain(text);
      expect(graphemes(text).filter(grapheme => !whole.has(grapheme))).toEqual([]);
      expect(fragment.replaceAll('[fox]', '')).not.toMatch(/[fox]/);
    }
  }
});

test('a text of a hundred thousand matches gives three fragments', async () => {
  expect(await marked('red fox '.repeat(50_000), '"red fox"~2')).toHaveLength(3);
});

test.each([
  ['yes', /'highlight' must be true, a list/],
  [{ fragments: 0 }, /'highlight.fragments' must be/],
  [{ size: 1 }, /no option 'size'/],
  [['bdy'], /Did you mean 'body'/],
  [['year'], /year cannot be highlighted: it is a number field/],
  [['notes'], /Set store: true/],
])('highlight: %j is refused', async (highlight, message) => {
  await expect(hitOf({ body: 'fox' }, 'fox', { highlight })).rejects.toThrow(message);
});
