import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { startExampleApp } from '../../support/exampleApp.js';
import { scratchFolder } from '../../support/orm.js';
import { MARKUP, useBrowser } from './useBrowser.js';

const visit = useBrowser();

async function openBoard(options = {}) {
  const app = await startExampleApp(join(scratchFolder(), 'board.db'));
  const visitor = await visit(app.url, options);
  const search = async text => {
    await visitor.go('/search');
    await visitor.page.getByLabel('Search', { exact: true }).fill(text);
    await visitor.press('Search');
  };
  return { app, ...visitor, search, titles: () => visitor.texts('.results h2') };
}

test.each([
  ['a desktop', {}],
  ['a phone without JavaScript', { javaScriptEnabled: false, viewport: { width: 360, height: 700 } }],
])('on %s, a visitor searches, refines, sorts and pages', async (_name, options) => {
  const { page, go, follow, press, texts, search, titles } = await openBoard(options);
  await search('plumbr');
  await follow('plumber');
  expect(await titles()).toEqual(['Plumber', 'Apprentice Plumber', 'Site Manager']);
  expect(await texts('.results h2 mark')).toEqual(['Plumber', 'Plumber']);

  await search('engineer');
  await follow(/^Technology/);
  await page.getByLabel('Sort by').selectOption('Best paid');
  await press('Apply');
  expect(await titles()).toEqual(['Search Engineer', 'Backend Engineer', 'Frontend Engineer']);
  await page.getByLabel('Search within results').fill('typescript');
  await press('Apply');
  expect(await titles()).toEqual(['Backend Engineer', 'Frontend Engineer']);
  await follow(/^60,000 to 90,000/);
  expect(await titles()).toEqual(['Frontend Engineer']);
  await follow('Remove “typescript”');
  await follow('Remove Sector: Technology');
  expect(await titles()).toContain('Civil Engineer');

  await search('sector:Trades');
  await page.getByLabel('Near').selectOption('Hillview');
  await page.getByLabel('Up to').selectOption('2');
  await press('Apply');
  expect(await titles()).toEqual(['Gardener']);

  await go('/');
  const seen = await titles();
  expect(seen[0]).toBe('Pharmacist'); // The newest.
  for (let turn = 0; turn < 3; turn++) seen.push(...(await follow('Next').then(titles)));
  expect([new Set(seen).size, await page.getByRole('link', { name: 'Next' }).count()]).toEqual([32, 0]);
});

test('suggestions come while typing, and topics, similar jobs and a CV lead to postings', async () => {
  const { page, go, follow, press, texts } = await openBoard();
  await go('/search');
  await page.getByLabel('Search', { exact: true }).pressSequentially('pharm');
  await page.locator('datalist option[value="pharmacist" i]').waitFor({ state: 'attached' });

  await follow('Topics');
  expect((await texts('.cards section')).length).toBeGreaterThan(1);
  await follow('Match a CV');
  await page.getByLabel('Paste your CV').fill('For ten years I have repaired leaking boilers and fitted bathrooms.');
  await press('Find jobs');
  expect((await texts('main li a'))[0]).toBe('Plumber');
  await follow('Plumber');
  expect(await texts('aside li a')).toContain('Apprentice Plumber');
  await follow('Soldering');
  expect(await texts('.results h2')).toEqual(['Plumber']);
});

test('a saved search gets its alerts, and the next search shows each post, edit and delete', async () => {
  const { page, follow, press, texts, search, titles } = await openBoard();
  const alerts = () => follow('Alerts').then(() => texts('section li a'));
  await search('beekeeper');
  await follow('Save this search');
  await press('Save search');
  expect([await texts('aside a'), await alerts()]).toEqual([['beekeeper'], []]);

  await follow('Post a job');
  await page.getByLabel('Title').fill('Head Beekeeper');
  await press('Save');
  expect(await alerts()).toEqual(['Head Beekeeper']);

  await search('gardener');
  await follow('Gardener');
  await follow('Edit');
  await page.getByLabel('Title').fill('Orchard Beekeeper');
  await press('Save');
  expect(await alerts()).toEqual(['Orchard Beekeeper', 'Head Beekeeper']);
  await search('title:gardener');
  expect(await titles()).toEqual([]);

  await search('beekeepers');
  await follow('Head Beekeeper');
  await follow('Edit');
  await press('Delete');
  expect(await alerts()).toEqual(['Orchard Beekeeper']);
  await follow('beekeeper');
  expect(await titles()).toEqual(['Orchard Beekeeper']);

  await follow('Save this search');
  await press('Remove');
  expect([await texts('aside a'), await alerts()]).toEqual([[], []]);
});

test('the inspector shows terms, documents, tokens and scores, and its buttons work', async () => {
  const { page, go, follow, press, texts } = await openBoard({ viewport: { width: 360, height: 700 } });
  await go('/search');
  await follow('Inspector');
  expect((await texts('.figures dd'))[0]).toBe('32');
  for (const [button, outcome] of [
    ['Reindex', 'Reindex is done'],
    ['Optimize', 'Optimize is done'],
    ['Verify', 'The index agrees with the database'],
  ]) {
    await press(button);
    await page.getByText(outcome).waitFor();
  }

  await follow('title');
  await follow('plumber');
  expect(await texts('tbody a')).toEqual(['sample-1', 'sample-2']);
  await follow('sample-2');
  expect(await texts('.terms code')).toContain('apprentic');

  await follow('Analyzer');
  await page.getByLabel('Text').fill('The running waters');
  await press('Analyze');
  expect(await texts('tbody code')).toEqual(['run', 'water']);

  await follow('Query');
  await page.getByLabel('Query').fill('title:plumbers');
  await press('Search');
  expect(await texts('summary a')).toEqual(['sample-1', 'sample-2']);
  expect(await page.innerText('details[open]')).toMatch(/title:plumber.*idf/);
});

test('markup in a query, a posting, a facet value or an id shows as text on every page', async () => {
  const { app, page, go, follow, press, texts, search, titles } = await openBoard();
  const names = ['id', 'title', 'company', 'location', 'description', 'skills', 'category', 'salaryFrequency'];
  const posting = { ...Object.fromEntries(names.map(name => [name, MARKUP])), salaryFrom: 1, lat: 1, lon: 1 };
  const showsMarkup = async () => expect(await page.innerText('body')).toContain(MARKUP);

  await go('/alerts');
  await page.getByLabel('Words to watch for').fill(MARKUP);
  await press('Save search');
  await app.request('POST', '/postings', posting);
  await app.request('POST', '/postings', { ...posting, id: 'twin' });
  await follow('Alerts');
  expect(await texts('section li a, aside a')).toEqual([MARKUP, MARKUP, MARKUP]);

  await search(MARKUP);
  expect([await page.inputValue('.query [name=q]'), await page.title()]).toEqual([MARKUP, `${MARKUP} – Job board`]);
  await page.locator('aside li a', { hasText: MARKUP }).first().click();
  await page.locator('.chips').waitFor();
  await page.getByLabel('Search within results').fill(MARKUP);
  await press('Apply');
  expect([await titles(), await texts('.chips a')]).toEqual([
    [MARKUP, MARKUP],
    [`“${MARKUP}” ×`, `Sector: ${MARKUP} ×`],
  ]);

  await follow(MARKUP);
  expect(page.url()).toBe(new URL(`/postings/${encodeURIComponent(MARKUP)}`, app.url).href);
  expect(await texts('h1, article p, aside li a')).toEqual(Array(4).fill(MARKUP));
  await follow('Edit');
  for (const name of names.slice(1, -1)) expect(await page.inputValue(`[name=${name}]`)).toBe(MARKUP);

  await follow('Match a CV');
  await page.getByLabel('Paste your CV').fill(MARKUP);
  await press('Find jobs');
  await showsMarkup();

  const text = encodeURIComponent(MARKUP);
  for (const path of [
    `/topics?q=${text}`,
    `/search?facet.${text}=1`,
    '/inspector?view=terms&field=sector',
    `/inspector?view=terms&field=sector&term=${text}`,
    `/inspector?view=document&key=${text}`,
    `/inspector?view=analyzer&analyzer=keyword&text=${text}`,
    `/inspector?view=query&q=${text}`,
  ]) {
    await go(path).then(showsMarkup);
  }
});
