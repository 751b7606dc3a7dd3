import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { dataPath } from '../support/data.js';
import { startExampleApp } from '../support/exampleApp.js';
import { scratchFolder } from '../support/orm.js';

test('the example app serves the real postings, and keeps changes across a restart', async () => {
  const start = startExampleApp.bind(undefined, join(scratchFolder(), 'board.db'), '--import', dataPath('jobs.jsonl'));
  let app = await start();
  expect((await app.search('')).total).toBe(1691);
  const { results } = await app.search('plumber');
  expect(results[0].title).toBe('Plumber');

  await app.request('PATCH', `/postings/${results[0].id}`, { title: 'Zookeeper' });
  await app.request('DELETE', `/postings/${results[1].id}`);
  for (const restart of [false, true]) {
    if (restart) app = await app.stop().then(() => start());
    expect((await app.search('zookeeper')).results.map(posting => posting.id)).toEqual([results[0].id]);
    expect((await app.search('plumber')).results.map(posting => posting.id)).not.toContain(results[1].id);
    expect((await app.search('')).total).toBe(1690);
  }
});
