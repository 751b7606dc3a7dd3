import { once } from 'node:events';
import { createServer } from 'node:http';
import { afterEach, describe, expect, jest, test } from '@jest/globals';
import { EntitySchema, RequestContext } from '@mikro-orm/core';
import express from 'express';
import fastify from 'fastify';
import { searchHandler } from '../../src/http/index.js';
import { defineSearchable } from '../../src/index.js';
import { openOrm } from '../support/orm.js';

class Shop {}
class Memo {}
const id = { type: 'integer', primary: true };
const ShopSchema = new EntitySchema({
  class: Shop,
  properties: {
    id,
    name: { type: 'string' },
    about: { type: 'text', lazy: true },
    kind: { type: 'string' },
    stars: { type: 'integer' },
    opened: { type: 'datetime' },
    place: { type: 'json' },
    url: { type: 'string' },
    tenant: { type: 'string' },
    notes: { type: 'string' },
    password: { type: 'string', hidden: true },
  },
});
const MemoSchema = new EntitySchema({ class: Memo, properties: { id, name: { type: 'string' } } });
defineSearchable(ShopSchema, {
  fields: {
    name: {},
    about: {},
    kind: { tokenize: false },
    stars: {},
    opened: {},
    place: { type: 'geo' },
    notes: { store: true },
    password: {},
  },
});
defineSearchable(MemoSchema, {});

const MARKUP = '"><img src=x onerror=alert(1)>';
const SHOPS = [
  ['Corner Coffee', 'cafe', 5, '2020-03-01', 50, '/shops/1', 'north'],
  ['Harbour Coffee', 'cafe', 2, '2021-03-01', 50.1, 'https://example.com/2', 'north'],
  [`Coffee ${MARKUP}`, MARKUP, 3, '2021-06-01', 51, ' java\nscript:alert(1)', 'north'],
  ['Coffins Unlimited', 'undertaker', 4, '2022-03-01', 50, '/shops/4', 'south'],
];
const OPTIONS = {
  entity: Shop,
  properties: ['id', 'name', 'about', 'kind', 'stars', 'opened', 'place'],
  facets: { kind: true, stars: { ranges: [{ name: 'good', gte: 3 }] }, opened: { interval: 'year' } },
  sorts: { Best: { stars: 'desc' } },
  places: { Centre: { lat: 50.1, lon: 14 } },
  link: shop => shop.url,
};

const servers = [];
afterEach(() => servers.splice(0).forEach(server => server.close().closeAllConnections()));

async function listen(listener) {
  const server = createServer(listener).listen(0, '127.0.0.1');
  servers.push(server);
  await once(server, 'listening');
  const get = (query, init?) => fetch(`http://127.0.0.1:${server.address().port}/search?${query}`, init);
  const json = async (query, init?) => (await get(query, init)).json();
  const page = async query => (await get(query, { headers: { accept: 'text/html,*/*;q=0.8' } })).text();
  const ids = async (query, init?) => (await json(query, init)).results.map(shop => shop.id);
  return { get, json, page, ids };
}

async function openShops() {
  const opened = await openOrm([ShopSchema, MemoSchema]);
  await opened.save(em => {
    SHOPS.forEach(([name, kind, stars, opened, lat, url, tenant], i) => {
      const secrets = { notes: 'bankrupt', password: 'swordfish' };
      const place = { lat, lon: 14 };
      em.create(Shop, {
        id: i + 1,
        name,
        about: 'Open daily',
        kind,
        stars,
        opened: new Date(opened),
        place,
        url,
        tenant,
        ...secrets,
      });
    });
    em.create(Memo, { id: 9, name: 'Buy coffee' });
  });
  return opened;
}

async function serveShops(options = {}) {
  const opened = await openShops();
  return { ...opened, ...(await listen(searchHandler(opened.service, { ...OPTIONS, ...options }))) };
}

test('JSON holds the exposed values, and each parameter narrows, sorts or pages', async () => {
  const { json, ids, save } = await serveShops();
  const answer = await json('q=corner');
  expect(answer.results).toEqual([
    {
      id: 1,
      name: 'Corner Coffee',
      about: 'Open daily',
      kind: 'cafe',
      stars: 5,
      opened: '2020-03-01T00:00:00.000Z',
      place: { lat: 50, lon: 14 },
    },
  ]);
  expect(answer).toMatchObject({
    total: 1,
    hits: [{ entityName: 'Shop', link: '/shops/1', highlights: { name: ['<mark>Corner</mark> Coffee'] } }],
    facets: { kind: [{ value: 'cafe', count: 1 }] },
  });
  expect(await ids('q=')).toEqual([1, 4, 3, 2]);
  expect(await ids('q=co*&sort=Best')).toEqual([1, 4, 3, 2]);
  expect(await ids('sort=Best&limit=2&offset=1')).toEqual([4, 3]);
  expect(await ids('facet.kind=cafe&facet.kind=undertaker&facet.stars=good')).toEqual([1, 4]);
  expect(await ids('facet.opened=2021-01-01T00:00:00.000Z')).toEqual([3, 2]);
  expect(await ids('within=coffee&within=-corner&within=&sort=relevance')).toEqual([2, 3]);
  expect(await ids('q=coffee&near=Centre&radius=20')).toEqual([2, 1]);
  expect((await json('near=51,14')).hits[0].distance).toBe(0);
  expect((await json('q=harbuor')).didYouMean).toBe('harbour');

  await save(async em => em.assign(await em.findOneOrFail(Shop, 1), { stars: 1 }));
  expect((await json('q=corner')).results[0].stars).toBe(1);
});

test('what is not exposed can be neither seen nor searched', async () => {
  const { json, page } = await serveShops();
  for (const text of ['bankrupt', 'notes:bankrupt', 'notes:b*', 'password:swordfish', 'notes:[a TO z]', 'bankrupd']) {
    for (const parameter of ['q', 'within']) {
      const { total, didYouMean } = await json(`${parameter}=${encodeURIComponent(text)}`);
      expect([text, total, didYouMean]).toEqual([text, 0, undefined]);
    }
  }
  expect(await json('suggest=bankr')).toEqual({ suggestions: [] });
  expect(JSON.stringify(await json('q=coffee')) + (await page('q=coffee'))).not.toMatch(/bankrupt|swordfish|north/);
});

test('options that would expose more are refused when the handler is made', async () => {
  const { service } = await openShops();
  const making = options => () => searchHandler(service, { entity: Shop, properties: ['name'], ...options });
  expect(making({ properties: undefined })).toThrow("The option 'properties' must be");
  expect(making({ properties: ['password'] })).toThrow('Shop.password is hidden');
  expect(making({ properties: ['nmae'] })).toThrow("Did you mean 'name'?");
  expect(making({ facets: ['kind'] })).toThrow("'facets' cannot use 'kind'");
  expect(making({ sorts: { Best: { stars: 'desc' } } })).toThrow("'sorts' cannot use 'stars'");
  expect(making({ suggest: ['notes'] })).toThrow("'suggest' cannot use 'notes'");
  expect(making({ labels: { nmae: 'Name' } })).toThrow("'labels' cannot use 'nmae'");
  expect(making({ where: { tenant: 'north' } })).toThrow("'where' must be a function");
});

test("a request's where covers results, facets, suggestions and corrections", async () => {
  const { json, ids } = await serveShops({ where: async request => ({ tenant: request.headers.tenant }) });
  const [north, south] = ['north', 'south'].map(tenant => ({ headers: { tenant } }));
  expect(await Promise.all([ids('', north), ids('', south)])).toEqual([[1, 3, 2], [4]]);
  expect((await json('', south)).facets.kind).toEqual([{ value: 'undertaker', count: 1 }]);
  expect((await json('suggest=coff', south)).suggestions.join()).toMatch(/^(?!.*coffee).*coffins/i);
  expect((await json('q=harbuor', south)).didYouMean).toBeUndefined();
});

test("the filters of a request's context apply", async () => {
  const { orm, service } = await openShops();
  const handler = searchHandler(service, OPTIONS);
  const { ids } = await listen((request, response) =>
    RequestContext.create(orm.em, () => {
      orm.em.addFilter({ name: 'south', cond: { tenant: 'south' }, entity: [Shop] });
      return handler(request, response);
    }),
  );
  expect(await ids('')).toEqual([4]);
});

test('several entities are searched together, each with the properties that it has', async () => {
  const { json } = await serveShops({
    entity: [Shop, Memo],
    properties: ['name', 'about', 'stars'],
    facets: [],
    places: {},
  });
  const { results, hits } = await json('q=buy+corner&sort=Best');
  expect(results).toEqual([{ name: 'Corner Coffee', about: 'Open daily', stars: 5 }, { name: 'Buy coffee' }]);
  expect(hits.map(hit => hit.entityName)).toEqual(['Shop', 'Memo']);
});

test('a bad parameter gets a 400 that names it', async () => {
  const { get, page } = await serveShops({ syntax: 'strict' });
  const queries =
    'limit=many limit=101 offset=-1 offset=1e9 q=a&q=b q=(a q=notes:x within=stars:many sort=notes sort=distance facet.notes=x facet.stars=bad facet.opened=soon near=91,0 radius=0 format=xml';
  for (const query of queries.split(' ')) {
    const response = await get(query);
    const [parameter] = query.split('=');
    expect([query, response.status, await response.json()]).toEqual([
      query,
      400,
      { parameter, error: expect.stringContaining(`'${parameter}'`) },
    ]);
  }
  expect(await page(`limit=${MARKUP}`)).not.toContain('<img');
  expect((await get('', { method: 'POST' })).status).toBe(405);
});

test('no text makes a lenient search fail', async () => {
  const { get } = await serveShops();
  for (const text of ['(', 'stars:many', 'opened:[x TO y]', 'place:here', '/[/', '\0', '*', 'a~9 '.repeat(1100)]) {
    for (const parameter of ['q', 'within', 'suggest']) {
      const { status } = await get(`${parameter}=${encodeURIComponent(text)}`);
      expect([parameter, text.slice(0, 20), status]).toEqual([parameter, text.slice(0, 20), 200]);
    }
  }
});

test('the page keeps markup as text, and drops a link that would run a script', async () => {
  const { page, json } = await serveShops();
  const text = encodeURIComponent(MARKUP);
  const markup = await page(`q=coffee+${text}&within=coffee+${text}&facet.kind=${text}&${text}=${text}`);
  expect(markup).toContain('<mark>Coffee</mark>');
  expect(markup).not.toMatch(/<img|script:alert/);
  expect((await json('q=coffee&sort=Best')).hits.map(hit => hit.link)).toEqual([
    '/shops/1',
    undefined,
    'https://example.com/2',
  ]);
});

test('a chosen period is labelled as the one that is searched, however its date is written', async () => {
  const { page, ids } = await serveShops({ facets: { opened: { interval: 'year', timeZone: 'America/New_York' } } });
  for (const date of ['2021', '2021-03-01T10']) {
    expect(await ids(`facet.opened=${date}`)).toEqual([3, 2]);
    expect(/aria-label="Remove (.*?)"/.exec(await page(`facet.opened=${date}`))[1]).toBe('Opened: 2021');
  }
});

test('a passage has an ellipsis where it is cut, and nowhere else', async () => {
  const { page, save } = await serveShops({ show: ['name', 'about'], passages: ['about'] });
  const filler = 'and so on '.repeat(40);
  await save(async em => {
    em.assign(await em.findOneOrFail(Shop, 1), { about: `${filler} tea ${filler}` });
    em.assign(await em.findOneOrFail(Shop, 2), { about: "Jo's\n tea & cake" });
  });
  const markup = await page('q=tea');
  expect(markup).toMatch(/<p>… [a-z ]+<mark>tea<\/mark>[a-z ]+ …<\/p>/);
  expect(markup).toMatch(/<p>Jo[^…<]+<mark>tea<\/mark> &[^…<]+ cake<\/p>/);
});

describe.each([
  ['node:http', handler => handler, 'Something went wrong.'],
  [
    'Express',
    handler =>
      express()
        .get('/search', handler)
        .use((error, _request, response, _next) => response.status(500).json({ error: error.message })),
    'No session',
  ],
  [
    'Fastify',
    async handler => {
      const app = fastify()
        .get('/search', handler)
        .setErrorHandler((error, _request, reply) => reply.code(500).send({ error: error.message }));
      await app.ready();
      return app.routing;
    },
    'No session',
  ],
])('in %s', (_name, mount, message) => {
  test('it answers JSON, pages and errors', async () => {
    const { service } = await openShops();
    const where = request => {
      if (request.headers.broken) throw new Error('No session');
      return {};
    };
    const { get, json, page, ids } = await listen(await mount(searchHandler(service, { ...OPTIONS, where })));
    expect(await ids('q=corner')).toEqual([1]);
    expect(await page('q=corner')).toContain('<mark>Corner</mark>');
    expect((await get('limit=x')).status).toBe(400);
    expect((await get('', { method: 'HEAD' })).status).toBe(200);
    const log = jest.spyOn(console, 'error').mockImplementation(() => {});
    expect(await json('', { headers: { broken: 'yes' } })).toEqual({ error: message });
    log.mockRestore();
  });
});
