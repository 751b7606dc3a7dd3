import { expect, test } from '@jest/globals';
import { TokenBuffer } from '../../src/analysis/TokenBuffer.js';
import { PART_SIZE } from '../../src/engine/codec/PostingsWriter.js';
import { q, SearchIndex } from '../../src/engine/index.js';
import { Inverter } from '../../src/engine/segments/Inverter.js';
import { MAX_SHORT_TERM, TokenLog } from '../../src/engine/segments/TokenLog.js';

test('terms and steps that do not fit a short token are inverted like the rest', () => {
  const [short, long] = [MAX_SHORT_TERM, MAX_SHORT_TERM + 1];
  const tokens = new TokenBuffer();
  tokens.add(short, 0, 0, 0);
  tokens.add(long, 1, 0, 0);
  tokens.add(short, 4, 0, 0);
  tokens.add(long, 70_000, 0, 0);
  const log = new TokenLog();
  log.startSlot();
  log.addTokens(tokens, 0);
  log.endSlot(0);

  const inverter = new Inverter(log, [0], new Int32Array(long + 1));
  inverter.count(0);
  inverter.allot();
  inverter.place(0);
  const gaps = [];
  const field = { addPostings: list => gaps.push([...list.positionGaps.slice(0, list.freqs[0])]), finishTerm() {} };
  inverter.write(field, tokens.vocabulary);
  expect([...inverter.distinctTerms]).toEqual([short, long]);
  expect(gaps).toEqual([
    [0, 4],
    [1, 69_999],
  ]);
});

test.each([PART_SIZE - 1, PART_SIZE, PART_SIZE + 1, 2 * PART_SIZE])(
  'a term in %i documents keeps its positions across parts',
  async count => {
    const index = await SearchIndex.open({ fields: { body: { type: 'text' } } });
    // The gaps between values put the last one's positions beyond what fits in a word beside a document.
    const far = [...Array(6000).fill('filler'), 'salt water'];
    for (let doc = 0; doc < count; doc++) {
      const isAtEdge = (doc + 1) % PART_SIZE < 2;
      index.put(String(doc).padStart(5, '0'), { body: isAtEdge ? far : 'salt water and water' });
    }
    expect(index.search(q.phrase('body', 'salt water')).total).toBe(count);
    expect(index.search(q.phrase('body', 'and water')).total).toBe(count - index.search('filler').total);
    expect((await index.check()).problems).toEqual([]);
    await index.close();
  },
);
