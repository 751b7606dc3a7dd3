import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, test } from '@jest/globals';
import { rowsUnder } from '../support/docs.js';

const HEAP_MEGABYTES = 128;
/** An input far past its limit must itself fit in the heap. */
const LARGEST_VALUE = 40_000_000;

async function outcomesOf(name, ...sizes) {
  const args = [`--max-old-space-size=${HEAP_MEGABYTES}`, 'test/servers/docs/limits.js', name, ...sizes.map(String)];
  return JSON.parse((await promisify(execFile)(process.execPath, args, { timeout: 55_000 })).stdout);
}

test.each(rowsUnder('Limits that refuse'))('%s: %s passes, and more gets %s', async (name, stated, error) => {
  const limit = Number(stated.replaceAll(',', ''));
  const far = name.includes('one value') ? LARGEST_VALUE : limit * 50;
  const [within, ...past] = await outcomesOf(name, limit, limit + 1, far);
  expect(within).not.toEqual([]);
  for (const outcome of within) expect(outcome).toMatchObject({ accepted: true });
  for (const outcome of past.flat()) {
    expect(outcome).toEqual({ code: error.replaceAll('`', ''), message: expect.stringMatching(`\\b${limit}\\b`) });
    expect(outcome.message.length).toBeLessThan(300);
  }
});

test('lenient syntax answers a string that is past the limits', async () => {
  const outcomes = (await outcomesOf('lenient syntax', 12_000, 60_000)).flat();
  expect(outcomes).toEqual(Array(8).fill({ accepted: true, total: 1 }));
});
