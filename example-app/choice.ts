import { q, type Query } from 'mikro-orm-searchable';
import { BadInput, readText } from './readPosting.js';

/** What a visitor has chosen on the search page, as its parameters: the words, and values of facets. */
export type Choice = [parameter: string, value: string][];

export const SALARY_RANGES = [
  { name: 'Under 40,000', lt: 40_000 },
  { name: '40,000 to 60,000', gte: 40_000, lt: 60_000 },
  { name: '60,000 to 90,000', gte: 60_000, lt: 90_000 },
  { name: '90,000 and up', gte: 90_000 },
];

/** For each facet, the query that means one of its values. */
const FACETS: Record<string, (value: string) => Query> = {
  'facet.sector': value => q.term('sector', value),
  'facet.company.name': value => q.term('company.name', value),
  'facet.tags.name': value => q.term('tags.name', value),
  'facet.yearlySalary': value => {
    const range = SALARY_RANGES.find(({ name }) => name === value);
    if (!range) throw new BadInput(`There is no salary range "${value}"`);
    return q.range('yearlySalary', { gte: range.gte, lt: range.lt });
  },
  'facet.posted': value => q.term('posted', yearOf(value)),
};

function yearOf(date: string): string {
  if (!/^\d{4}(-|$)/.test(date)) throw new BadInput(`"${date}" is not a date`);
  return date.slice(0, 4);
}

/** The same words and values always give the same choice, in whatever order they were picked. */
export function readChoice(input: Record<string, unknown> = {}): Choice {
  return ['q', ...Object.keys(FACETS)].flatMap(parameter => {
    const values = [input[parameter]].flat().map(value => readText(value, parameter));
    return [...new Set(values.filter(Boolean))].sort().map((value): Choice[number] => [parameter, value]);
  });
}

export const wordsOf = (choice: Choice) => new URLSearchParams(choice).get('q') ?? '';

export const labelOf = (choice: Choice) =>
  choice.map(([parameter, value]) => (parameter === 'facet.posted' ? yearOf(value) : value)).join(' · ');

/** As on the search page, a posting needs one of the chosen values of each facet. */
export function facetQuery(choice: Choice): Query | undefined {
  const filter = Object.entries(FACETS).flatMap(([parameter, queryOf]) => {
    const should = new URLSearchParams(choice).getAll(parameter).map(queryOf);
    return should.length > 0 ? q.bool({ should }) : [];
  });
  return filter.length > 0 ? q.bool({ filter }) : undefined;
}
