import { expect, test } from '@jest/globals';
import { TokenBuffer } from '../../src/analysis/TokenBuffer.js';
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
  inverter.write(0, field, tokens.vocabulary);
  expect([...inverter.distinctTerms]).toEqual([short, long]);
  expect(gaps).toEqual([
    [0, 4],
    [1, 69_999],
  ]);
});
