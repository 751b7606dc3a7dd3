import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { parsePostings } from '../../example-app/importing/parsePostings.js';
import { dataPath, readJsonLines } from '../support/data.js';
import { startExampleApp } from '../support/exampleApp.js';
import { scratchFolder } from '../support/orm.js';

test('the example app serves the real postings, and keeps changes across a restart', async () => {
  const start = startExampleApp.bind(undefined, join(scratchFolder(), 'board.db'), '--import', dataPath('jobs.jsonl'));
  let app = await start();
  expect((await app.search('')).total).toBe(1691);
  const { results } = await app.search('plumber');
  expect(results[0].title).toBe('Plumber');
  const hourly = readJsonLines('jobs.jsonl').filter(job => job.salaryFrequency === 'Hourly');
  expect((await app.search('salaryFrequency:Hourly')).total).toBe(hourly.length);

  await app.request('PATCH', `/postings/${results[0].id}`, { title: 'Zookeeper' });
  await app.request('DELETE', `/postings/${results[1].id}`);
  for (const restart of [false, true]) {
    if (restart) app = await app.stop().then(() => start());
    expect((await app.search('zookeeper')).results.map(posting => posting.id)).toEqual([results[0].id]);
    expect((await app.search('plumber')).results.map(posting => posting.id)).not.toContain(results[1].id);
    expect((await app.search('')).total).toBe(1690);
  }
});

test('the real postings read the same from a CSV file with semicolons and local spellings', () => {
  const jobs = readJsonLines('jobs.jsonl');
  const respelled = (name, value) => {
    if (name === 'posted') return value.split('-').reverse().join('.');
    return name === 'salaryFrom' || name === 'salaryTo' ? value.replace('.', ',') : value;
  };
  const names = Object.keys(jobs[0]);
  const rows = jobs.map(job =>
    names.map(name => `"${respelled(name, String(job[name] ?? '')).replaceAll('"', '""')}"`),
  );
  const csv = [['Open jobs'], names.map(name => name.toUpperCase()), ...rows].map(row => row.join(';')).join('\r\n');
  expect(parsePostings(Buffer.from(`\ufeff${csv}`, 'utf16le'))).toEqual(
    parsePostings(readFileSync(dataPath('jobs.jsonl'))),
  );
});
