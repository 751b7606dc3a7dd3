import { afterEach, expect, jest, test } from '@jest/globals';
import { scratchFolder } from '../support/orm.js';

const text = analyzer => ({ type: 'text', analyzer });
const FIELDS = {
  code: { type: 'keyword' },
  english: text('english'),
  german: text('german'),
  letters: text({ tokenizer: 'letter' }),
  parts: text({ tokenizer: 'unicode', filters: ['wordDelimiter'] }),
  pattern: text({ tokenizer: { type: 'pattern', pattern: /\p{Z}/u } }),
  spaces: text({ tokenizer: 'whitespace' }),
  standard: text('standard'),
};
const NAMES = Object.keys(FIELDS);
const DOCUMENT = Object.fromEntries(NAMES.map(name => [name, 'trout']));

const { unicode } = process.versions;
const setUnicode = value => Object.defineProperty(process.versions, 'unicode', { value, configurable: true });
afterEach(() => {
  setUnicode(unicode);
  jest.restoreAllMocks();
});

/** Loads the package anew, as a process does after an upgrade. */
async function open(folder, { fields = FIELDS, upgrade = _packages => {} } = {}) {
  jest.resetModules();
  upgrade((await import('../../src/analysis/packages.cjs')).default);
  const { fileStorage, SearchIndex } = await import('../../src/engine/index.js');
  return SearchIndex.open({ fields, storage: fileStorage(folder) });
}

test.each([
  ['Unicode', () => setUnicode('99.0'), ['english', 'german', 'letters', 'parts', 'pattern', 'standard']],
  ['the English stemmer', packages => (packages.porter2Version = '99.0.0'), ['english']],
  ['the other stemmers', packages => (packages.versionOf = () => '99.0.0'), ['german']],
  ['a stop list', packages => (packages.englishStopWords = () => ['the']), ['english']],
])('a SearchIndex opens whole under another version of %s, and names the fields', async (_, upgrade, outdated) => {
  const folder = scratchFolder();
  const before = await open(folder);
  before.put('old', DOCUMENT);
  await before.close();

  for (const key of ['new', 'newer']) {
    const after = await open(folder, { upgrade });
    expect(after.outdatedFields).toEqual(outdated);
    after.put(key, DOCUMENT);
    const totals = NAMES.map(name => after.search(`${name}:trout`).total);
    expect(totals).toEqual(NAMES.map(() => (key === 'new' ? 2 : 3)));
    await after.close();
  }

  const fields = { ...FIELDS, english: text('french'), standard: text({ extends: 'standard', version: 2 }) };
  await expect(open(folder, { fields, upgrade })).rejects.toMatchObject({
    code: 'INDEX_MISMATCH',
    message: expect.stringContaining('for: english, standard.'),
  });
});
