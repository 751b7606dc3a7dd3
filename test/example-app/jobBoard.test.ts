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

test('a saved search keeps its words and its facets', async () => {
  const app = await startExampleApp(join(scratchFolder(), 'board.db'));
  const page = async (path, init?) => {
    const response = await fetch(app.url + path, { ...init, headers: { accept: 'text/html' } });
    return (await response.text()).replaceAll('&#38;', '&');
  };
  const post = (path, markup) => {
    const [form] = new RegExp(`action="${path}">.*?</form>`, 's').exec(markup);
    const inputs = [...form.matchAll(/name="(.*?)"\s+value="(.*?)"/g)].map(([, name, value]) => [name, value]);
    return page(path, { method: 'POST', body: new URLSearchParams(inputs) });
  };
  const chosen = new URLSearchParams([
    ['q', 'beekeeper'],
    ['facet.sector', 'Farming'],
    ['facet.sector', 'Trades'],
    ['facet.yearlySalary', '40,000 to 60,000'],
    ['facet.posted', '2024-01-01T00:00:00.000Z'],
  ]);
  const [, link] = /href="([^"]*)">Save this search/.exec(await page(`/search?${chosen}&limit=5`));
  await post('/alerts', await page(link));

  const fitting = { title: 'Beekeeper', category: 'Trades', salaryFrom: 40_000, posted: '2024-12-31' };
  const others = [{ title: 'Falconer' }, { category: 'Sales' }, { salaryFrom: 60_000 }, { posted: '2025-01-01' }];
  for (const [id, change] of [{}, { category: 'Farming' }, ...others].entries()) {
    await app.request('POST', '/postings', { ...fitting, ...change, id });
  }
  const alerts = await page('/alerts');
  expect(alerts.match(/(?<=\/postings\/)\d/g).sort()).toEqual(['0', '1']);
  expect(alerts).toContain(`href="/search?${chosen}">beekeeper · Farming · Trades · 40,000 to 60,000 · 2024<`);
  expect((await app.request('GET', `/search?${chosen}`)).body.total).toBe(2);

  expect(await post('/alerts/remove', alerts)).not.toMatch(/beekeeper/i);
  expect((await app.request('POST', '/alerts', { 'facet.yearlySalary': 'lots' })).status).toBe(400);
});
