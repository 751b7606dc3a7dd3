import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, expect, test } from '@jest/globals';
import { defineAnalyzer } from '../../src/analysis/index.js';
import { terms } from './support.js';

const folder = mkdtempSync(join(tmpdir(), 'searchable-'));
const file = join(folder, 'list.txt');
afterAll(() => rmSync(folder, { recursive: true }));

function withFile(type, content, options = {}) {
  writeFileSync(file, content);
  return defineAnalyzer({ filters: [{ type, file, ...options }] });
}

const utf16 = text => Buffer.from(text, 'utf16le');
const SAVED_AS = {
  'UTF-8 with a mark': text => [`\ufeff${text}`],
  'UTF-16': text => [utf16(`\ufeff${text}`)],
  'UTF-16, big end first': text => [utf16(`\ufeff${text}`).swap16()],
  'UTF-16 without a mark': text => [utf16(text)],
  'a named code page': text => [Buffer.from(text.replace('œ', '\x9c'), 'latin1'), { encoding: 'windows-1252' }],
  'CRLF and empty lines': text => [text.replaceAll('\n', ' \r\n\r\n')],
  'CR alone': text => [text.replaceAll('\n', '\r')],
};

test.each(Object.keys(SAVED_AS))('lists read the same as %s', name => {
  for (const [type, list, expected] of [
    ['stop', 'für | a comment\n# tea\nœuf\n', ['tea', 'a']],
    ['synonyms', 'für => for\n# tea => x\nœuf => egg\n', ['for', 'tea', 'egg', 'a']],
  ]) {
    const analyzer = withFile(type, ...SAVED_AS[name](list));
    expect(terms('für tea œuf a', analyzer)).toEqual(expected);
    expect(analyzer.signature).toBe(withFile(type, list).signature);
  }
});

test('the content of a file is part of the signature', () => {
  const { signature } = withFile('synonyms', 'a, b');
  expect(withFile('synonyms', 'a, c', { file: pathToFileURL(file) }).signature).not.toBe(signature);
});

test.each([
  ['stop', Buffer.from('der\nfür\n', 'latin1'), /list\.txt, line 2 is not valid UTF-8.*encoding: 'windows-1252'/],
  ['synonyms', 'a, b\n\na => b => c', /list\.txt, line 3: .* more than one '=>'/],
  ['stop', 'one\ntw\x1bo', /line 2 holds the control character U\+001B/],
  ['synonyms', 'a =>', /line 1: .* nothing on one side/],
  ['synonyms', 'tv;television', /line 1: .* has no comma/],
])('a bad %s file is refused by line and cause', (type, content, message) => {
  expect(() => withFile(type, content)).toThrow(message);
});

test('a missing file is named', () => {
  expect(() => withFile('stop', '', { file: 'missing.txt' })).toThrow(/missing\.txt cannot be read/);
});
