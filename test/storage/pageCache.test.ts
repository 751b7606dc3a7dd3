import { setImmediate } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expect, test } from '@jest/globals';
import { PageCache } from '../../src/storage/files/PageCache.js';

const newRun = () => ({ bytes: new Uint8Array(10), start: 0, end: 10, siblings: new Map(), used: false });

test.each([0, 200])('a cache that is not full lets go of removed pages (after %d earlier ones)', async earlier => {
  const cache = new PageCache(1000);
  const first = Array.from({ length: earlier }, newRun);
  for (const run of first) cache.add(run);
  for (const run of first) if (run.siblings.size > 0) cache.remove(run);
  const removed = Array.from({ length: 50 }, () => {
    const runs = Array.from({ length: 20 }, newRun);
    for (const run of runs) cache.add(run);
    for (const run of runs) cache.remove(run);
    return runs.map(run => new WeakRef(run));
  }).flat();
  await setImmediate();
  setFlagsFromString('--expose-gc');
  runInNewContext('gc')();
  expect(removed.filter(run => run.deref()).length).toBeLessThan(50);
  expect(cache.size).toBe(0);
});
