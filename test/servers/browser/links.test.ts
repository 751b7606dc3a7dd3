import { once } from 'node:events';
import { createServer } from 'node:http';
import { afterEach, expect, test } from '@jest/globals';
import { EntitySchema } from '@mikro-orm/core';
import { searchHandler } from '../../../src/http/index.js';
import { defineSearchable } from '../../../src/index.js';
import { openOrm } from '../../support/orm.js';
import { MARKUP, useBrowser } from './useBrowser.js';

class Bookmark {}
const properties = { id: { type: 'integer', primary: true }, url: { type: 'string' } };
const BookmarkSchema = new EntitySchema({ class: Bookmark, properties });
defineSearchable(BookmarkSchema, {});

const visit = useBrowser();
const server = createServer();
afterEach(() => server.close().closeAllConnections());

test('a link that a user wrote stays in its attribute, and one that would run a script is left out', async () => {
  const urls = [`/${MARKUP}`, 'javascript:void 0', ' Java\tScript:void 0', 'data:text/html,text'];
  const { service, save } = await openOrm([BookmarkSchema]);
  await save(em => urls.forEach((url, i) => em.create(Bookmark, { id: i + 1, url })));
  const navigation = () => Object.fromEntries(urls.map(url => [url, url]));
  server.on(
    'request',
    searchHandler(service, { entity: Bookmark, properties: ['url'], link: ({ url }) => url, navigation }),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');

  const { page, go } = await visit(`http://127.0.0.1:${server.address().port}`);
  await go('/');
  for (const place of ['header nav', '.results h2']) {
    expect(await page.locator(`${place} > *`).allTextContents()).toEqual(urls);
    expect(await page.locator(`${place} a`).getAttribute('href')).toBe(urls[0]);
  }
});
