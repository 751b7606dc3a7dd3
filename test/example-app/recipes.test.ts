import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { promisify } from 'node:util';
import { expect, test } from '@jest/globals';

const fileOf = recipe => `dist/example-app/recipes/${recipe}.js`;

async function linesOf(recipe) {
  const { stdout } = await promisify(execFile)(process.execPath, [fileOf(recipe)]);
  return stdout.trimEnd().split('\n');
}

test('the to-do list drops a task once it is done', async () => {
  expect(await linesOf('todo')).toEqual(['2 open: Complete timesheet, Call the bank', '1 open: Call the bank']);
});

test('tweets come newest first, with their moods counted', async () => {
  const [summary, newest] = await linesOf('tweets');
  expect(summary).toBe('3 found: 2 negative, 1 positive');
  expect(newest).toBe('@user4: "A short delay", says the train driver, an hour in');
});

test('messages reach the teams whose queries they match', async () => {
  const teams = (await linesOf('routing')).map(line => line.split(' -> ')[1].split(', ').sort());
  expect(teams).toEqual([['operations'], ['nobody'], ['billing', 'security']]);
});

test('the NestJS app searches books', async () => {
  const env = { ...process.env, PORT: '0' };
  const child = spawn(process.execPath, [fileOf('nestjs')], { env, stdio: ['ignore', 'pipe', 'inherit'] });
  const closed = once(child, 'close');
  try {
    const [output] = await Promise.race([once(child.stdout, 'data'), closed]);
    const books = await (await fetch(/http\S+/.exec(output)[0])).json();
    expect(books.map(({ title }) => title).sort()).toEqual(['Mountain Trout', 'Walks in the Mountains']);
  } finally {
    child.kill();
    await closed;
  }
});
