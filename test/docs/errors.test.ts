import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { rowsUnder } from '../support/docs.js';

test('the page on errors has each code of the source once, with a cause and a fix, and no other', () => {
  const [union] = /type SearchErrorCode =[^;]*/.exec(readFileSync('src/errors.ts', 'utf8'));
  const codes = [...union.matchAll(/'(\w+)'/g)].map(([, code]) => `\`${code}\``);
  const explained = rowsUnder('Errors').filter(([, cause, fix]) => cause && fix);
  expect(codes).toContain('`LIMIT_EXCEEDED`');
  expect(explained.map(([code]) => code).sort()).toEqual(codes.sort());
});
