import { expect, test } from '@jest/globals';
import { TokenPrinter } from '../../src/backends/remote/TokenPrinter.js';
import { IndexSchema } from '../../src/backends/SearchBackend.js';

test('prints tokens as JSON, with their gaps, alternatives and odd characters', () => {
  const printer = new TokenPrinter();
  const print = (text, analyzer) => {
    const field = IndexSchema.define('Note', { fields: { body: { analyzer } } }).get('body');
    return JSON.parse(`"${printer.print(text, field.analyzer)}"`);
  };
  expect(print('', 'english')).toBe('');
  expect(print('the houses of the lords', 'english')).toBe('\x7f hous \x7f \x7f lord');
  expect(print('to info@example.com', 'standard')).toBe('to info\x7finfo@example.com example com');
  expect(print('a","b c\\ é 한 😀 x\ud800', 'whitespace')).toBe('a","b c\\ é 한 😀 x\ufffd');
  expect(print('a b\x7fc\n', 'keyword')).toBe('a\x1fb\x1ec\n');
  expect(print('\0'.repeat(200), 'keyword')).toBe('\0'.repeat(200));
  expect(print('word '.repeat(1000), 'whitespace')).toBe('word '.repeat(1000).trim());
});
