import { execFileSync } from 'node:child_process';
import { expect, jest, test } from '@jest/globals';
import { resolveAnalyzer } from '../../src/analysis/registry.js';
import { layout, searcher, sources, terms } from './support.js';

test('a technical name finds its own row first', async () => {
  const names = ['C++ guide', 'C# guide', 'C guide', '.NET guide', 'F# guide', '.env guide', 'Notepad++ guide'];
  const search = await searcher(['net profit', 'env guide', 'notepad guide', ...names]);
  for (const name of names) expect(search(name.split(' ')[0].toLowerCase())[0]).toBe(name);
  expect(search('net')).toContain('.NET guide');
  expect(search('notepad')).toContain('Notepad++ guide');
});

test.each([
  ['Tele-Sales', ['tele', 'sales', 'tele-sales', '"tele sales"', '"tele-sales"']],
  ['anti-virus', ['anti virus', '"anti virus"', 'anti‑virus', 'anti–virus']],
  ['C/C++, C++17 and C#.NET', ['c', 'c++', 'c#', '.net', 'Ｃ＋＋']],
  ['ASP.NET Core', ['.net', 'asp.net', 'asp', '"asp.net core"']],
  ['write to info@example.com today', ['info', 'example.com', 'INFO@example.com', '"to info@example.com today"']],
  ['application/json', ['json', 'application/json']],
  ['snake_case_name', ['case', 'snake_case_name']],
  ['model AB-1234', ['ab-1234', 'ab1234', '1234', '"ab 1234"']],
  ['model AB1234', ['ab-1234', 'ab1234']],
  ['call 555-123-4567', ['5551234567', '555-123-4567']],
  ['O’Reilly', ["o'reilly", 'O‘Reilly', 'Oʼreilly', 'o`reilly', 'o´reilly', 'o＇reilly', 'oreilly', 'reilly']],
  ["'John's book'", ['john', "john's", 'book']],
  ['O’Reilly’s book', ["o'reilly", 'oreilly', "o'reilly's", '"o\'reilly book"']],
  ['made in the U.S.A.', ['usa', 'u.s.a', '"the usa"']],
  ['made in the USA', ['U.S.A.']],
  ['½ cup', ['1/2', '½']],
  ['café', ['cafe', 'CAFÉ', 'cafe\u0301']],
  ['cafe\u0301', ['cafe', 'café']],
  ['Straße Łódź Ærø İzmir ılık', ['strasse', 'STRAẞE', 'lodz', 'aero', 'izmir', 'ILIK']],
  ['ﬁnal ＡＰＩ 𝐛𝐨𝐥𝐝 co\u00adoperate Brand™', ['final', 'api', 'bold', 'cooperate', 'brand']],
  ['ΟΔΟΣ', ['οδός', 'οδοσ']],
  ['красный ёж', ['Красный', 'еж', 'красныи\u0306']],
  ['مُحَمَّد ٢٠٢٤ שָׁלוֹם', ['محمد', '2024', 'שלום']],
  ['हिन्दी भाषा', ['हिन्दी']],
  ['ภาษาไทยง่าย', ['ไทย', 'ภาษาไทย', '"ไทยง่าย"']],
  ['ประเทศไทย', ['ไทย', 'ประเทศ', 'ประเทศไทย']],
  ['ไปกรุงเทพมหานคร', ['กรุงเทพ', 'นคร', '"ไปกรุงเทพ"']],
  ['ភាសាខ្មែរ မြန်မာဘာသာ', ['ខ្មែរ', 'ភាសា', 'မြန်မာ']],
  ['我喜欢搜索引擎API', ['搜索', 'api', '我', '擎', '欢搜索引', '"引擎API"', '"擎 api"']],
  ['東京タワーへ行く ｶﾞｲﾄﾞ', ['タワー', '京タ', 'ガイド']],
  ['검색엔진을'.normalize('NFD'), ['엔진', '검']],
  ['great👍🏽❤️ 🇩🇪🇫🇷', ['great', '👍', '❤', '🇫🇷']],
])('%s is found', async (text, queries) => {
  const search = await searcher([text, 'something else']);
  for (const query of queries) {
    for (const operator of ['or', 'and']) expect([query, search(query, { operator })]).toEqual([query, [text]]);
  }
});

test('a pasted address ranks its row above rows with the same parts', async () => {
  const rows = ['example com info', 'info@example.org sales@example.com', 'mail info@example.com now'];
  expect((await searcher(rows))('info@example.com')[0]).toBe(rows[2]);
  const urls = ['https://example.com/b/a?id=7', 'see https://example.com/a/b?id=7.'];
  expect((await searcher(urls))('https://example.com/a/b?id=7')[0]).toBe(urls[1]);
});

test('two Chinese characters do not match rows that hold them apart', async () => {
  const search = await searcher(['搜索引擎', '搜狗', '索尼', '索搜', '搜，索']);
  expect(search('搜索')).toEqual(['搜索引擎']);
  expect(search('索')).toHaveLength(4);
});

test('a Thai word is not cut between a vowel and its consonant', () => {
  expect(terms('ประเทศไทย')).toContain('ไทย');
  expect(terms('ประเทศไทย').filter(term => /^[ะา]|[เไ]$/.test(term))).toEqual([]);
});

test('a runtime that splits Thai otherwise has another signature', async () => {
  const signature = async () => {
    jest.resetModules();
    return (await import('../../src/analysis/registry.js')).resolveAnalyzer('standard', {}, 'test').signature;
  };
  const usual = await signature();
  expect(await signature()).toBe(usual);
  const withoutDictionaries = jest
    .spyOn(Intl.Segmenter.prototype, 'segment')
    .mockImplementation(segment => [{ index: 0, segment }]);
  expect(await signature().finally(() => withoutDictionaries.mockRestore())).not.toBe(usual);
});

test('all words are kept as they are, and letters with digits stay together', () => {
  expect(terms('The running dogs of Kindle2, 3D... end.')).toEqual('the running dogs of kindle2 3d end'.split(' '));
  expect(terms('мой мои が か')).toEqual(['мой', 'мои', 'が', 'か']);
});

test('an address spans its parts', () => {
  expect(layout('to a@b.org now')).toBe('to@0 a@1 a@b.org@1+3 b@2 org@3 now@4');
});

test('offsets point into the original, whatever folding did', () => {
  expect(sources('ﬃx Straße cafe\u0301 𝐀𝐁 İl')).toEqual(['ﬃx', 'Straße', 'cafe\u0301', '𝐀𝐁', 'İl']);
});

test('a huge word is cut, and nothing of it is lost', () => {
  for (const letter of ['a', 'я']) expect(terms(letter.repeat(600)).map(term => term.length)).toEqual([255, 255, 90]);
});

test('a fragment is folded, but not split or stemmed', () => {
  const normalize = (name, fragment) => resolveAnalyzer(name, {}, 'test').normalize(fragment);
  expect(normalize('english', 'RÚNNING-O’R')).toBe("running-o'r");
  expect(normalize('german', 'HÄUSER')).toBe('hauser');
  expect(normalize('french', 'L’Été')).toBe('ete');
  expect(normalize('whitespace', 'Été')).toBe('Été');
});

test('terms do not depend on the locale of the system', () => {
  const script = `import('./src/analysis/index.ts').then(({ analyze }) => console.log(analyze('TITLE İı').map(t => t.term).join()))`;
  const env = { ...process.env, LC_ALL: 'tr_TR.UTF-8' };
  expect(execFileSync(process.execPath, ['--import', 'tsx', '-e', script], { env, encoding: 'utf8' })).toBe(
    'title,ii\n',
  );
});
