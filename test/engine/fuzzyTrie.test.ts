import { expect, test } from '@jest/globals';
import { MemoryIndex, q, SearchIndex } from '../../src/engine/index.js';
import { createRandom } from '../support/random.js';

const random = createRandom(7);
const word = () => random.list(random.int(9), () => random.pick(['a', 'b', 'c', 'd', 'é', '😀', '\uffff'])).join('');

test('fuzzy queries on a large dictionary give the same hits once it has become a trie', async () => {
  const words = random.list(6000, word);
  const open = async () => {
    const index = await SearchIndex.open({ fields: { word: { type: 'keyword' } } });
    words.forEach((text, key) => index.put(String(key), { word: text }));
    return index;
  };
  const busy = await open();
  for (let warmUp = 0; warmUp < 20; warmUp++) busy.search(q.fuzzy('word', 'abcd'));

  let found = 0;
  for (let round = 0; round < 10; round++) {
    const fresh = await open();
    for (let i = 0; i < 6; i++) {
      const query = q.fuzzy('word', word() || 'a', { edits: 1 + random.int(2), prefixLength: random.int(2) });
      const expected = fresh.search(query, { limit: 100, total: false }).hits;
      expect(busy.search(query, { limit: 100, total: false }).hits).toEqual(expected);
      found += expected.length;
    }
  }
  expect(found).toBeGreaterThan(500);
});

test('a MemoryIndex that is reused never answers from an earlier text', () => {
  const index = new MemoryIndex();
  const filler = random.list(3000, i => `w${i}`).join(' ');
  for (let round = 0; round < 14; round++) {
    index.reset().addField('body', `${filler} ${round < 12 ? 'trout' : 'salmon'}`);
    expect(index.search('body:truot~') > 0).toBe(round < 12);
  }
});
