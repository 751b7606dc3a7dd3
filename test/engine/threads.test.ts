import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { basename, resolve } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { q, SearchIndex } from '../../src/engine/index.js';
import { fileStorage } from '../../src/storage/fileStorage.js';
import { filesIn, newFolder } from '../storage/folders.js';
import { createRandom, seeds } from '../support/random.js';

/* A worker needs the built package, so these tests run it in processes of their own. `npm test` builds it first. */
const PROGRAMS = resolve('test/storage/programs');
const run = (program, ...args) =>
  JSON.parse(
    execFileSync(process.execPath, [`${PROGRAMS}/${program}.js`, ...args], { encoding: 'utf8', timeout: 50_000 }),
  );

describe('searching on threads', () => {
  test.each([
    ['esm', 'memory'],
    ['cjs', 'files'],
  ])('gives the answers of one thread, and lets the process end (%s, %s)', (build, storage) => {
    const report = run('searchOnThreads', build, ...(storage === 'files' ? [newFolder()] : []));
    expect(report).toMatchObject({ differences: [], threads: 3, cancelled: 'ABORTED', turnedMeanwhile: true });
    expect(report.compared).toBeGreaterThan(100);
    if (storage === 'files') expect(report.damage).toEqual({ code: 'CORRUPT_INDEX', blob: basename(report.damaged) });
  });

  test('falls back on this thread where no worker can start, as here beside the source', async () => {
    const index = await SearchIndex.open({ fields: { body: {} } });
    for (let i = 0; i < 20_000; i++) index.put(String(i), { body: i % 3 ? 'a b a b' : 'b a' });
    for (const query of ['"a b"', 'a b']) expect(await index.searchAsync(query)).toEqual(index.search(query));
    await index.close();
    await expect(index.searchAsync('a')).rejects.toMatchObject({ code: 'CLOSED' });
  });
});

describe('searching several indexes', () => {
  const fields = { body: {}, tag: { type: 'keyword' } };

  test.each(seeds(2))('gives the scores, pages and facets of a single index (seed %d)', async seed => {
    const random = createRandom(seed);
    const words = 'a b c d e f'.split(' ');
    const [single, ...parts] = await Promise.all(seeds(4).map(() => SearchIndex.open({ fields })));
    for (let i = 0; i < 300; i++) {
      const values = {
        body: random.list(1 + random.int(9), () => random.skewed(words)).join(' '),
        tag: random.pick(words),
      };
      for (const index of [single, parts[i % 3]]) index.put(String(i), values);
    }
    for (const query of ['f', 'a e', '"a b"', q.term('tag', 'c')]) {
      const options = { limit: 20, offset: 3, facets: ['tag'] };
      const { total, hits, facets } = single.search(query, options);
      const expected = { total, facets, hits: hits.map(hit => ({ ...hit, index: hit.key % 3 })) };
      expect(SearchIndex.searchAll(parts, query, options)).toMatchObject(expected);
    }
  });

  test('refuses anything but a list of indexes', () => {
    for (const list of [[], [{}], undefined]) expect(() => SearchIndex.searchAll(list, 'a')).toThrow('a list of');
  });
});

test('processes that race to commit, and are killed at any moment, lose nothing that they were promised', async () => {
  const folder = newFolder();
  const promised = [];
  for (const round of seeds(2)) {
    const writers = seeds(3).map(async i => {
      const child = spawn(process.execPath, [`${PROGRAMS}/commitForEver.js`, folder, `${round}-${i}`], {
        stdio: ['ignore', 'pipe', 'inherit'],
      });
      let output = '';
      child.stdout.on('data', text => (output += text));
      child.stdout.once('data', () => setTimeout(() => child.kill('SIGKILL'), 40 + 37 * (i + round)));
      expect(await once(child, 'close')).toEqual([null, 'SIGKILL']);
      promised.push(...output.split('\n').slice(0, -1));
    });
    await Promise.all(writers);
  }
  const index = await SearchIndex.open({ fields: { body: {} }, storage: fileStorage(folder) });
  expect(index.search('', { limit: 10_000 }).hits.map(hit => hit.key)).toEqual(expect.arrayContaining(promised));
  index.put('last', { body: 'x' });
  await index.optimize();
  expect(await index.check()).toMatchObject({ ok: true });
  expect(
    filesIn(folder)
      .map(name => name.split('.').at(-1))
      .sort(),
  ).toEqual(['head', 'index', 'manifest', 'segment']);
  await index.close();
});
