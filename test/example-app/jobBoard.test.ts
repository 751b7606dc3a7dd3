import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { startExampleApp } from '../support/exampleApp.js';
import { scratchFolder } from '../support/orm.js';

test('a posting can be created, edited and deleted, and each change survives a crash', async () => {
  const database = join(scratchFolder(), 'board.db');
  let app = await startExampleApp(database);
  expect((await app.search('plumber')).results[0].title).toBe('Plumber');

  const { status, body } = await app.request('POST', '/postings', {
    title: 'Beekeeper',
    company: 'Hive',
    skills: 'Calm',
  });
  expect([status, (await app.search('beekeepers')).total]).toEqual([201, 1]);
  await app.request('PATCH', `/postings/${body.id}`, { title: 'Falconer', company: 'Mews', skills: 'Patience, knots' });
  expect((await app.search('mews')).facets).toMatchObject({
    'company.name': [{ value: 'Mews', count: 1 }],
    'tags.name': [{ value: 'Knots' }, { value: 'Patience' }],
  });
  await app.request('DELETE', '/postings/sample-26');
  const totals = () =>
    Promise.all(['beekeeper', 'falconer', 'barista'].map(async word => (await app.search(word)).total));
  expect(await totals()).toEqual([0, 1, 0]);

  await app.stop('SIGKILL');
  app = await startExampleApp(database);
  expect(await totals()).toEqual([0, 1, 0]);
  expect(await app.request('POST', '/postings', { title: '' })).toEqual({
    status: 400,
    body: { error: 'title is empty' },
  });
  expect((await app.request('GET', '/search?limit=many')).status).toBe(400);
  expect((await app.request('DELETE', '/postings/none')).status).toBe(404);
  expect((await app.request('POST', '/postings', { id: body.id, title: 'Twin' })).status).toBe(409);
  expect((await app.request('POST', '/alerts', { q: ' ' })).status).toBe(400);
  const crossSite = { method: 'DELETE', headers: { 'sec-fetch-site': 'cross-site' } };
  expect((await fetch(`${app.url}/postings/sample-1`, crossSite)).status).toBe(403);
  expect(await app.stop()).toBe(0);
});

test('an import names the line of a bad record, and imports nothing', async () => {
  const folder = scratchFolder();
  const [database, file] = [join(folder, 'board.db'), join(folder, 'jobs.jsonl')];
  writeFileSync(file, '{"title":"Beekeeper"}\n\n{"title":"Falconer","salaryFrom":"lots"}\n');
  await expect(startExampleApp(database, '--import', file)).rejects.toThrow(/Exit code 1.*line 3: salaryFrom/s);

  writeFileSync(file, '\ufeff{"title":"Falconer","salaryFrom":"52000.5"}\r\n', 'utf16le');
  const app = await startExampleApp(database, '--import', file);
  expect(await app.search('')).toMatchObject({ total: 1, results: [{ title: 'Falconer', salaryFrom: 52000.5 }] });
});
