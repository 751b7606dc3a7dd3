import { once } from 'node:events';
import { createServer } from 'node:http';
import { afterEach, describe, expect, test } from '@jest/globals';
import { EntitySchema } from '@mikro-orm/core';
import express from 'express';
import fastify from 'fastify';
import { inspectorHandler } from '../../src/http/index.js';
import { defineSearchable } from '../../src/index.js';
import { addItems, Item } from '../support/Item.js';
import { eventually, openOrm } from '../support/orm.js';
import { createRandom } from '../support/random.js';

const MARKUP = '"><img src=x>';
const stops = [];
afterEach(() => Promise.all(stops.splice(0).map(stop => stop())));

async function listen(listener) {
  const server = createServer(listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  stops.push(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

function client(origin, path = '/') {
  const send = (parameters, init) => fetch(`${origin}${path}?${new URLSearchParams(parameters)}`, init);
  const json = async parameters => (await send(parameters)).json();
  const post = (action, headers = { origin }) =>
    send({ action }, { method: 'POST', headers, body: '', redirect: 'manual' });
  const page = async parameters => (await send(parameters, { headers: { accept: 'text/html' } })).text();
  async function run(action) {
    expect((await post(action)).status).toBe(202);
    return eventually(async () => {
      const facts = await json({});
      expect(facts.job.state).toBe('done');
      return facts;
    });
  }
  return { origin, send, json, post, page, run };
}

async function inspect(authorize = () => true) {
  const app = await openOrm([Item]);
  await addItems(app, 'Running shoes, running socks', 'Walking shoes', 'Wool hat');
  return { app, ...client(await listen(inspectorHandler(app.service, { authorize }))) };
}

function shipments() {
  class Shipment {}
  const schema = new EntitySchema({
    class: Shipment,
    properties: {
      depot: { type: 'string', primary: true },
      number: { type: 'number', primary: true },
      label: { type: 'string' },
      weight: { type: 'double' },
      sent: { type: 'Date' },
    },
  });
  const label = ({ label }) => {
    if (label === 'broken') throw new Error(`Unreadable ${MARKUP}`);
    return label;
  };
  defineSearchable(schema, {
    when: ({ label }) => label !== 'draft',
    fields: { label: { value: label, type: 'keyword', store: true }, weight: {}, sent: {} },
  });
  return schema;
}

describe('searchService.inspector', () => {
  test('terms, postings and documents agree with the rows through edits and deletions', async () => {
    const app = await openOrm([Item]);
    const { inspector } = app.service;
    const below = createRandom(7).int;
    const rows = new Map();
    for (let round = 0; round < 5; round++) {
      await app.save(async em => {
        for (const id of new Set(Array.from({ length: 25 }, () => 1 + below(60)))) {
          const words = Array.from({ length: 1 + below(6) }, () => `w${below(1 + below(30))}`);
          const item = (await em.findOne(Item, id)) ?? em.create(Item, { id, subject: '' });
          item.subject = words.join(' ');
          rows.set(id, words);
          if (below(4) === 0 && rows.delete(id)) em.remove(item);
        }
      });
      await app.service.sync();
    }
    const holders = term => [...rows].filter(([, words]) => words.includes(term)).sort(([a], [b]) => a - b);
    const positionsOf = (words, term) => words.flatMap((word, i) => (word === term ? [i] : []));
    const counts = [...new Set([...rows.values()].flat())]
      .sort()
      .map(term => ({ term, documents: holders(term).length }))
      .sort((a, b) => b.documents - a.documents);

    for (const limit of [1, 4, 100]) {
      expect(await inspector.terms(Item, 'subject', { limit })).toEqual(counts.slice(0, limit));
    }
    expect(await inspector.terms(Item, 'subject', { prefix: 'w1' })).toEqual(
      counts.filter(({ term }) => term.startsWith('w1')),
    );
    for (const { term, documents } of counts) {
      const postings = holders(term).map(([key, words]) => ({ key, positions: positionsOf(words, term) }));
      expect(await inspector.postings(Item, 'subject', term, { limit: 5 })).toEqual({
        total: documents,
        postings: postings.slice(0, 5),
      });
    }
    for (let id = 1; id <= 60; id++) {
      const words = rows.get(id);
      expect((await inspector.document(Item, id))?.fields[0].terms).toEqual(
        words && [...new Set(words)].map(term => ({ term, positions: positionsOf(words, term) })),
      );
    }
  });

  test('shows numbers, dates, composite keys, and rows that are rejected or failed', async () => {
    const Shipment = shipments();
    const app = await openOrm([Shipment]);
    const { inspector } = app.service;
    const sent = new Date('2024-03-01T10:00:00Z');
    await app.save(em =>
      [MARKUP, 'draft', 'broken'].map((label, i) =>
        em.create(Shipment, { depot: 'Oslo', number: i + 1, label, weight: -2.5, sent }),
      ),
    );

    for (const [field, term] of Object.entries({ weight: '-2.5', sent: sent.toJSON(), label: MARKUP })) {
      expect(await inspector.terms(Shipment, field)).toEqual([{ term, documents: 1 }]);
      expect((await inspector.postings(Shipment, field, term)).postings).toEqual([{ key: ['Oslo', 1], positions: [] }]);
    }
    expect((await inspector.document(Shipment, '["Oslo",1]')).fields[0]).toMatchObject({ stored: MARKUP });
    expect(await inspector.document(Shipment, ['Oslo', 2])).toBeUndefined();
    expect((await inspector.document(Shipment, ['Oslo', 3])).failure).toContain('Unreadable');
    await expect(inspector.postings(Shipment, 'weight', 'heavy')).rejects.toThrow('Shipment.weight cannot hold');
    await expect(inspector.terms(Shipment, '\0links')).rejects.toMatchObject({ code: 'UNKNOWN_FIELD' });

    const { page } = client(await listen(inspectorHandler(app.service, { authorize: () => true })));
    for (const parameters of [
      {},
      { view: 'terms' },
      { view: 'terms', term: MARKUP, prefix: MARKUP },
      { view: 'terms', field: MARKUP },
      { view: 'document', key: '["Oslo",1]' },
      { view: 'document', key: '["Oslo",3]' },
      { view: 'analyzer', analyzer: 'keyword', text: MARKUP },
      { view: 'query', q: `label:"\\${MARKUP}"` },
      { entity: MARKUP },
    ]) {
      const markup = await page(parameters);
      expect(markup).toContain('&#60;img');
      expect(markup).not.toContain('<img');
    }
  });
});

describe('inspectorHandler', () => {
  test('does not mount without authorize, and lets in only whom it accepts', async () => {
    const { app, send, post } = await inspect(
      async ({ headers }) => headers.role && (headers.role === 'admin' || 'no'),
    );
    expect(() => inspectorHandler(app.service)).toThrow("'authorize'");
    expect(() => inspectorHandler(app.service, { authorize: true })).toThrow("'authorize'");
    expect((await send({})).status).toBe(403);
    expect((await post('reindex')).status).toBe(403);
    expect((await send({}, { headers: { role: 'guest' } })).status).toBe(403);
    expect((await send({}, { headers: { role: 'admin' } })).status).toBe(200);
  });

  test('changes need a same-origin POST', async () => {
    const { origin, post, json } = await inspect();
    for (const headers of [
      {},
      { origin: 'null' },
      { origin: 'http://127.0.0.1:1' },
      { origin, 'sec-fetch-site': 'same-site' },
    ]) {
      expect((await post('reindex', headers)).status).toBe(403);
    }
    expect((await json({ action: 'reindex' })).job).toBeUndefined();
    expect((await post('drop')).status).toBe(400);
    expect((await post('verify', { origin, accept: 'text/html' })).headers.get('location')).toBe('?entity=Item');
  });

  test('answers each view as JSON', async () => {
    const { json, send } = await inspect();
    const overview = await json({});
    expect(overview).toMatchObject({ entityName: 'Item', documents: 3, failed: [] });
    expect(overview.fields[0]).toMatchObject({ name: 'subject', analyzer: 'english', boost: 2, store: true });
    expect((await json({ view: 'terms' })).terms[0]).toEqual({ term: 'shoe', documents: 2 });
    expect((await json({ view: 'terms', term: 'run' })).postings).toEqual([{ key: 1, positions: [0, 2] }]);
    expect((await json({ view: 'analyzer', field: 'body', text: 'Hats' })).tokens).toMatchObject([{ term: 'hat' }]);
    const { parsed, hits } = await json({ view: 'query', q: '+subject:shoes -body:"wool hats"' });
    expect(parsed.clauses).toMatchObject([
      { description: 'all of', clauses: [{ description: 'subject:shoe^2' }] },
      { description: 'none of', clauses: [{ description: 'body:"wool hat"' }] },
    ]);
    expect(hits.map(({ key }) => key)).toEqual([2, 1]);
    expect(hits[0].explanation.value).toBeCloseTo(hits[0].score);
    expect((await send({ view: 'document', key: '9' })).status).toBe(404);
    expect((await send({ view: 'document', key: 'nine' })).status).toBe(400);
    expect((await send({ view: 'query', q: '(', syntax: 'strict' })).status).toBe(400);
  });

  test('verifies, repairs, optimizes and reindexes', async () => {
    const { app, run, page } = await inspect();
    await app.service.sync();
    await app.sql("update item set subject = 'Silk tie' where id = 3");
    expect((await run('verify')).job.report.stale).toEqual([{ entityName: 'Item', key: 3 }]);
    expect(await page({})).toContain('action=repair');
    await run('repair');
    expect(await app.keys(Item, 'silk')).toEqual([3]);
    expect((await run('optimize')).segments).toMatchObject([{ documents: 3, deleted: 0 }]);
    await app.sql('delete from item where id = 1');
    expect(await run('reindex')).toMatchObject({ documents: 2, job: { progress: { done: 2, total: 2 } } });
  });

  test('mounts in Express and Fastify', async () => {
    const { app } = await inspect();
    const handler = inspectorHandler(app.service, { authorize: () => true });
    const server = fastify().all('/admin', handler);
    stops.push(() => server.close());
    for (const origin of [
      await listen(express().use('/admin', handler)),
      await server.listen({ port: 0, host: '127.0.0.1' }),
    ]) {
      expect((await client(origin, '/admin').run('verify')).documents).toBe(3);
    }
  });
});
