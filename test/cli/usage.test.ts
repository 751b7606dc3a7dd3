import { expect, test } from '@jest/globals';
import { installedWith } from './project.js';

const onVersion7 = installedWith(7);

test('help, misuse and the built-in analyzers need no configuration', async () => {
  const { run, json } = onVersion7({ 'package.json': {} });
  const failure = (code, text) => ({ code, stdout: '', stderr: expect.stringContaining(text) });
  expect(await run('verify', '--help')).toMatchObject({ code: 0, stdout: expect.stringContaining('--repair') });
  expect(await run('serch')).toEqual(failure(2, "Did you mean 'search'?"));
  expect(await run('terms', 'Note')).toEqual(failure(2, 'needs <field>'));
  expect(await run('stats', '--repair')).toEqual(failure(2, 'no option --repair'));
  expect(await run('search', 'Note', '-late')).toEqual(failure(2, '"-late". Put -- before'));
  expect(await run('stats')).toEqual(failure(1, 'mikro-orm.config.js'));
  expect(await json(['analyze', 'Shoes', '--analyzer', 'english'])).toMatchObject([{ term: 'shoe' }]);
});
