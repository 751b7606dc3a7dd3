import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { EntitySchema } from '@mikro-orm/core';
import { filters } from '../../src/analysis/index.js';
import { defineSearchable } from '../../src/index.js';
import { MAX_VALUE_LENGTH } from '../../src/schema/document.js';
import { dialect, newDatabase, openOrm, scratchFolder } from '../support/orm.js';

function pageEntity(fields) {
  const Page = new EntitySchema({
    name: 'Page',
    properties: {
      id: { type: 'number', primary: true },
      text: { type: 'text', ...(dialect === 'mysql' && { columnType: 'longtext' }) },
    },
  });
  defineSearchable(Page, { fields });
  return Page;
}

test.each([
  ['a language', { analyzer: 'german' }, 'Häuser', 'haus'],
  ['a custom name', { analyzer: 'article' }, '<p>Caf&eacute;s</p>', 'cafe'],
  ['an inline definition', { analyzer: { tokenizer: 'whitespace', filters: ['wordDelimiter'] } }, 'PowerShot', 'Shot'],
  ['a function', { analyzer: text => text.split('o') }, 'redogreen', 'green'],
  ['a search analyzer', { searchAnalyzer: { filters: [filters.synonyms({ rules: ['tv => telly'] })] } }, 'telly', 'tv'],
])('a field takes %s', async (_, options, text, query) => {
  const Page = pageEntity({ text: options });
  const app = await openOrm([Page], {
    search: { analyzers: { article: { extends: 'french', charFilters: ['html'] } } },
  });
  await app.save(em => [text, 'xyz'].forEach((text, index) => em.create(Page, { id: index + 1, text })));
  expect(await app.keys(Page, query)).toEqual([1]);
});

test('a changed word list rebuilds the index', async () => {
  const database = newDatabase();
  const file = join(scratchFolder(), 'synonyms.txt');
  const start = async rules => {
    writeFileSync(file, rules);
    const Page = pageEntity({ text: { analyzer: { filters: [filters.synonyms({ file })] } } });
    const app = await openOrm([Page], { database });
    await app.save(async em => (await em.count(Page)) || em.create(Page, { id: 1, text: 'sofa' }));
    await app.service.sync();
    const found = await app.keys(Page, 'couch');
    await app.orm.close();
    return found;
  };
  expect(await start('tv => television')).toEqual([]);
  expect(await start('sofa => couch')).toEqual([1]);
});

test('a value past the limit is reported, and the other rows are indexed', async () => {
  const Page = pageEntity({ text: {} });
  const app = await openOrm([Page]);
  await app.save(em => {
    em.create(Page, { id: 1, text: 'word'.padEnd(MAX_VALUE_LENGTH + 1) });
    em.create(Page, { id: 2, text: 'word' });
  });
  expect(await app.keys(Page, 'word')).toEqual([2]);
  expect(app.errors).toMatchObject([{ entityName: 'Page', key: 1, message: expect.stringContaining('the limit is') }]);
});
