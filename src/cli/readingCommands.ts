import { analyzeByName } from '../service/inspection/analyzers.js';
import { keyText } from '../service/inspection/keyText.js';
import type { MatchOptions, QueryOutline, Token } from '../service/inspection/types.js';
import { countText, rounded } from '../service/inspection/wording.js';
import type { SearchHit } from '../service/types.js';
import type { Command } from './Command.js';
import { NoProject } from './errors.js';
import type { Invocation } from './Invocation.js';
import { table } from './terminal.js';

const SEARCH_OPTIONS = ['limit', 'offset', 'syntax', 'operator', 'fuzzy', 'no-filters'] as const;
const EXCERPT_LENGTH = 70;

export const search: Command = {
  about: 'Find rows, best first; no query finds all',
  operands: ['<entity>', '[query...]'],
  options: SEARCH_OPTIONS,
  example: `Item 'timesheet +status:open' --limit 5`,
  async run(invocation, [name, ...words]) {
    const options = searchOptions(invocation);
    const service = await invocation.service();
    const { total, hits } = await service.search<object>(await invocation.entity(name), words.join(' '), options);
    const { fields } = service.inspector.indexes().find(index => index.entityName === name)!;
    const { wrap } = await import('@mikro-orm/core');
    // Serializing leaves hidden properties out.
    const results = hits.map(({ entity }) => wrap(entity).toObject() as Record<string, unknown>);
    const rows = hits.map(({ key, score }, i) => {
      const texts = fields.flatMap(({ name }) => results[i][name]).filter(value => value && typeof value === 'string');
      return [keyText(key), score.toFixed(3), excerpt(texts.join(' | '))];
    });
    return {
      facts: { total, results, hits: hits.map(({ key, score, stored }) => ({ key, score, stored })) },
      lines: [...table(['Key', 'Score', 'Text'], rows), countText(total, 'hit')],
    };
  },
};

export const explain: Command = {
  about: 'Show how a query is read, and how its hits get their scores',
  operands: ['<entity>', '<query...>'],
  options: SEARCH_OPTIONS,
  example: `Item '"late timesheet"~2' --limit 1`,
  async run(invocation, [name, ...words]) {
    const options = { ...searchOptions(invocation), explain: true, hydrate: false } as const;
    const query = words.join(' ');
    const service = await invocation.service();
    const entity = await invocation.entity(name);
    const parsed = service.inspector.parse(entity, query, readingOptions(invocation));
    const { total, hits } = await service.search<object>(entity, query, options);
    const scores = hits.flatMap(hit => ['', `Key ${keyText(hit.key)}`, ...indent(scoreLines(hit.explanation!))]);
    return {
      facts: { parsed, total, hits },
      lines: ['Query', ...indent(queryLines(parsed)), ...scores, '', countText(total, 'hit')],
    };
  },
};

export const terms: Command = {
  about: "List a field's top terms or, given a term, its postings",
  operands: ['<entity>', '<field>', '[term]'],
  options: ['limit', 'prefix'],
  example: 'Item subject --prefix time',
  async run(invocation, [name, field, term]) {
    const limit = invocation.count('limit');
    const { inspector } = await invocation.service();
    const entity = await invocation.entity(name);
    if (term === undefined) {
      const top = await inspector.terms(entity, field, { limit, prefix: invocation.options.prefix });
      const rows = top.map(({ term, documents }) => [documents, term]);
      return { facts: top, lines: top.length > 0 ? table(['Documents', 'Term'], rows) : ['No terms'] };
    }
    const found = await inspector.postings(entity, field, term, { limit });
    const rows = found.postings.map(({ key, positions }) => [keyText(key), positions.join(', ')]);
    return { facts: found, lines: [...table(['Key', 'Positions'], rows), countText(found.total, 'document')] };
  },
};

export const analyze: Command = {
  about: 'Show the terms that an analyzer makes of a text',
  operands: ['<text...>'],
  options: ['analyzer', 'entity', 'field', 'query'],
  example: `'Running shoes' --entity Item --field subject`,
  async run(invocation, words) {
    const text = words.join(' ');
    const tokens = await tokensOf(invocation, text);
    const rows = tokens.map(({ position, term, start, end }) => [position, term, text.slice(start, end), start, end]);
    const lines = table(['Position', 'Term', 'From', 'Start', 'End'], rows);
    return { facts: tokens, lines: tokens.length > 0 ? lines : ['No terms'] };
  },
};

async function tokensOf(invocation: Invocation, text: string): Promise<Token[]> {
  const { analyzer, entity, field, query, config } = invocation.options;
  try {
    const { inspector } = await invocation.service();
    return inspector.analyze(text, { analyzer, entity: await invocation.entity(entity), field, query });
  } catch (error) {
    // The built-in analyzers need no project.
    if (error instanceof NoProject && !(config ?? entity ?? field)) return analyzeByName(text, { analyzer, query });
    throw error;
  }
}

/** The service checks the values. */
function readingOptions({ options: { syntax, operator, fuzzy } }: Invocation): MatchOptions {
  return { syntax, operator, fuzzy } as MatchOptions;
}

function searchOptions(invocation: Invocation) {
  const { syntax, operator, fuzzy } = readingOptions(invocation);
  const filters = invocation.options['no-filters'] ? false : undefined;
  const paging = { limit: invocation.count('limit'), offset: invocation.count('offset') };
  return { syntax, operator, fuzzy, filters, ...paging, signal: invocation.signal };
}

function excerpt(text: string): string {
  const characters = [...text.replace(/\s+/g, ' ').slice(0, 4 * EXCERPT_LENGTH)];
  return characters.slice(0, EXCERPT_LENGTH).join('') + (characters.length > EXCERPT_LENGTH ? '…' : '');
}

function queryLines({ description, clauses }: QueryOutline): string[] {
  return [description, ...indent(clauses.flatMap(queryLines))];
}

function scoreLines({ value, description, details }: NonNullable<SearchHit<object>['explanation']>): string[] {
  return [`${rounded(value)} = ${description}`, ...indent(details.flatMap(scoreLines))];
}

function indent(lines: string[]): string[] {
  return lines.map(line => `  ${line}`);
}
