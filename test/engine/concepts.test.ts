import { expect, test } from '@jest/globals';
import { SearchIndex } from '../../src/engine/index.js';

const TEXTS = ['solar panels on the roof', 'solar power from panels', 'panels and inverters', 'baking rye bread'];

async function indexOf(store) {
  const index = await SearchIndex.open({ fields: { body: { store } }, analyzer: 'english' });
  TEXTS.forEach((body, i) => index.put(String(i), { body }));
  return index;
}

const keysOf = ({ hits }) => hits.map(hit => hit.key);

test('a concept is widened from its best matches where their text is stored', async () => {
  const question = 'What about (solar) -power: is it "any good?';
  const index = await indexOf(true);
  expect(keysOf(index.search(question, { concept: true }))).toEqual(['1', '0', '2']);
  expect(keysOf(await index.searchAsync(question, { concept: true }))).toEqual(['1', '0', '2']);
  expect(keysOf((await indexOf(false)).search(question, { concept: true }))).toEqual(['1', '0']);
});

test('a concept may be longer than any query, empty, or unknown', async () => {
  const index = await indexOf(true);
  const book = `${Array.from({ length: 20_000 }, (_, i) => `word${i}`).join(' ')} bread bread`;
  expect(keysOf(index.search(book, { concept: true, syntax: 'strict' }))).toEqual(['3']);
  expect(index.search('', { concept: true }).total).toBe(4);
  expect(index.search('zebra', { concept: true }).total).toBe(0);
  expect(() => index.search('solar', { concept: 1 })).toThrow(/'concept' must be true or false/);
});

test("a concept's cursor outlives a write", async () => {
  const index = await indexOf(true);
  const { cursor } = index.search('solar power', { concept: true, limit: 1 });
  index.put('4', { body: 'solar wind' });
  expect(keysOf(index.search('solar power', { concept: true, after: cursor }))).toContain('2');
});
