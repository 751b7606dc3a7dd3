import { expect, test } from '@jest/globals';
import { filters } from '../../src/analysis/index.js';
import { layout, searcher, sources } from './support.js';

const synonyms = (base, ...rules) => ({ extends: base, filters: [filters.synonyms({ rules })] });

test('equal words find each other, in any form that the analyzer knows', async () => {
  const search = await searcher(['Sofas', 'a couch', 'table'], synonyms('english', 'Sofa, couches'));
  expect(search('couch').sort()).toEqual(['Sofas', 'a couch']);
  expect(search('sofa').sort()).toEqual(['Sofas', 'a couch']);
});

test('a text keeps its positions, and a query becomes a graph', () => {
  const analyzer = synonyms('standard', 'ny, new york, big red apple');
  expect(layout('in new york now', analyzer)).toBe('in@0 new@1 ny@1+2 york@2 now@3');
  expect(sources('in new york', analyzer)).toEqual(['in', 'new', 'new york', 'york']);
  expect(layout('in ny now', analyzer, { query: true })).toBe('in@0 ny@1+4 new@1 big@1+2 york@2+3 red@3 apple@4 now@5');
});

test('the longest rule wins, and a replacement moves the words after it', () => {
  const analyzer = synonyms('standard', 'i pod, i-pod touch => ipod', 'usa => united states', 'a\\,b => c');
  expect(layout('i pod touch usa i a,b', analyzer)).toBe('ipod@0 united@1 states@2 i@3 c@4');
});

test.each([
  ['after', rule => synonyms('english', rule)],
  ['before', rule => ({ filters: ['lowercase', filters.synonyms({ rules: [rule] }), 'stop'] })],
])('synonyms of several words are right inside phrases, %s the stop filter', async (_, define) => {
  const rows = ['visit USA today', 'visit United States of America today', 'visit Uncle Sam today'];
  const decoys = ['visit united sam today', 'visit usa again today', 'america united'];
  const search = await searcher([...rows, ...decoys], define('usa, united states of america, the uncle sam'));
  for (const row of rows) expect(search(`"${row}"`).sort()).toEqual(rows.toSorted());
  expect(search('"america today"')).toEqual([rows[1]]);
  expect(search('"uncle today"')).toEqual([]);
  expect(search('+usa').sort()).toEqual([...rows, decoys[1]].sort());
});

test('synonyms work in Chinese', async () => {
  const search = await searcher(['我的电脑很快', '新计算机', '电话'], synonyms('standard', '电脑, 计算机'));
  for (const query of ['电脑', '计算机']) expect(search(query)).toHaveLength(2);
});
