import { beforeAll, describe, expect, test } from '@jest/globals';
import { execFileSync } from 'node:child_process';

const SEED = process.env.SEED ?? '1';

describe(`the engine beside Lucene (seed ${SEED})`, () => {
  let results;

  // In a process of its own, since Jest's sandbox makes the engine's loops many times slower.
  beforeAll(() => {
    const command = ['--import', 'tsx', 'test/servers/lucene/duel.ts', SEED];
    results = JSON.parse(execFileSync(process.execPath, command, { encoding: 'utf8', maxBuffer: 1 << 28 }));
  }, 600_000);

  test.each([
    ['2,000 random trees', 'trees', { matching: 1200, refused: 0 }],
    ['1,000 random strict strings', 'strings', { matching: 500, refused: 0 }],
    ['jumbles of signs', 'jumbles', { matching: 100, refused: 300 }],
  ])('%s get the same answers', (_, name, least) => {
    const group = results.filter(result => result.group === name);
    expect(group.filter(result => !result.same)).toEqual([]);
    expect(group.filter(result => result.lucene > 0).length).toBeGreaterThanOrEqual(least.matching);
    expect(group.filter(result => result.lucene === 'refused').length).toBeGreaterThanOrEqual(least.refused);
  });
});
