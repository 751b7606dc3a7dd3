import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from '@jest/globals';
import { startExampleApp } from '../support/exampleApp.js';
import { scratchFolder } from '../support/orm.js';
import { createRandom, seeds } from '../support/random.js';

const CLIENTS = 50;
const DURATION = 60_000;
const SAMPLES = 32;

test('50 clients search and write for a minute, with no error and no stale result', async () => {
  const app = await startExampleApp(join(scratchFolder(), 'board.db'));
  const send = async (method, path, body?, accept = 'application/json') => {
    const headers = { accept, 'content-type': 'application/json', origin: app.url };
    const response = await fetch(app.url + path, { method, headers, body: JSON.stringify(body) });
    const text = await response.text();
    if (!response.ok) throw new Error(`${method} ${path}: ${response.status} ${text}`);
    return text;
  };
  // Results are read from the database, so it is a bare count that shows what the index holds.
  const expectTotal = async (q, total) => {
    const answer = JSON.parse(await send('GET', `/search?${new URLSearchParams({ q, limit: '0' })}`));
    expect([q, answer.total]).toEqual([q, total]);
  };

  // Each client keeps raising the salary of its own posting. These are the last that the server confirmed.
  const salaries = seeds(CLIENTS).map(() => 0);
  await send('POST', '/alerts', { q: 'temporary' });
  await Promise.all(salaries.map((_, i) => send('POST', '/postings', { id: `c${i}`, title: `c${i}`, salaryFrom: 0 })));

  const end = Date.now() + DURATION;
  async function runClient(me) {
    const random = createRandom(me);
    for (let round = 1; Date.now() < end; round++) {
      // Clients race to add the same companies and skills.
      const relations = { company: `Firm ${round}`, skills: `Skill ${round}, Skill ${random.int(20)}` };
      await send('PATCH', `/postings/c${me}`, { salaryFrom: round, ...relations });
      salaries[me] = round;
      await expectTotal(`+title:c${me} +salaryFrom:${round} +tags.name:"Skill ${round}"`, 1);
      await expectTotal(`+title:c${me} +company.name:"Firm ${round - 1}"`, 0);

      const other = random.int(CLIENTS);
      await expectTotal(`+title:c${other} +salaryFrom:[${salaries[other]} TO *]`, 1);

      const id = `t${me}x${round}`;
      await send('POST', '/postings', { id, title: `Temporary ${id}`, ...relations });
      await expectTotal(id, 1);
      const pages = ['/search?q=temporary', '/search?q=temprary', '/search?suggest=te', `/postings/${id}`, '/alerts'];
      await send('GET', random.pick(pages), undefined, 'text/html');
      await send('DELETE', `/postings/${id}`);
      await expectTotal(id, 0);
    }
  }
  await Promise.all(seeds(CLIENTS).map(runClient)).catch(cause => {
    throw new Error(`A client failed. The app wrote: ${app.output()}`, { cause });
  });
  await expectTotal('', SAMPLES + CLIENTS);

  let { job } = JSON.parse(await send('POST', '/inspector?action=verify'));
  for (; job.state === 'running'; await sleep(50)) ({ job } = JSON.parse(await send('GET', '/inspector')));
  expect(job.report).toEqual({ missing: [], stale: [], orphaned: [] });
  expect(await app.stop()).toBe(0);
  expect(app.output()).toMatch(/^Listening on \S+\n$/);
}, 150_000);
