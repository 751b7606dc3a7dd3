import { hasCode } from '../../errors.js';
import { forkService } from '../../service/forkService.js';
import type { QueryOutline } from '../../service/inspection/types.js';
import { countText, jsonText, rounded } from '../../service/inspection/wording.js';
import type { SearchHit } from '../../service/types.js';
import { html, type Html } from '../html.js';
import { checkBox, dropDown, form, isChecked, keyLink, note, textBox } from './parts.js';
import type { View, Visit } from './View.js';

type Hit = Pick<SearchHit<object>, 'score' | 'stored' | 'explanation'> & { key: unknown };
type Explanation = NonNullable<Hit['explanation']>;

const SYNTAXES = ['lenient', 'strict', 'plain'] as const;
const OPERATORS = ['or', 'and'] as const;
const TIMEOUT_MS = 10_000;

export const queryConsole: View<{ parsed: QueryOutline; total: number; timedOut: boolean; hits: Hit[] }> = {
  title: 'Query',

  controls: visit =>
    form(visit, 'query', 'Search', [
      textBox(visit, 'q', 'Query'),
      dropDown(visit, 'syntax', 'Syntax', SYNTAXES),
      dropDown(visit, 'operator', 'Operator', OPERATORS),
      checkBox(visit, 'fuzzy', 'Fuzzy'),
    ]),

  async facts(visit) {
    const { service, exchange, index } = visit;
    const query = exchange.text('q') ?? '';
    const reading = {
      syntax: exchange.choice('syntax', SYNTAXES),
      operator: exchange.choice('operator', OPERATORS),
      fuzzy: isChecked(visit, 'fuzzy'),
    };
    const parsed = service.inspector.parse(index.entityName, query, reading);
    const options = { ...reading, limit: exchange.integer('limit', 1, 100), filters: false, timeout: TIMEOUT_MS };
    const search = (explain: boolean) =>
      forkService(service).search<object>(index.entityName as never, query, { ...options, explain, hydrate: false });
    const { total, timedOut, hits } = await search(true).catch((error: unknown) => {
      // A search server ranks, but does not explain.
      if (hasCode(error, 'UNSUPPORTED')) return search(false);
      throw error;
    });
    return { parsed, total, timedOut, hits };
  },

  render: ({ parsed, total, timedOut, hits }, visit) =>
    html`<h2>Parsed query</h2>
      <ul class="tree">
        ${clause(parsed)}
      </ul>
      <h2>${countText(total, 'hit')}</h2>
      ${timedOut && note('The search ran out of time, so there may be more.')}
      ${hits.map((hit, rank) => hitDetails(visit, hit, rank === 0))}`,
};

function hitDetails(visit: Visit, { key, score, stored, explanation }: Hit, open: boolean): Html {
  return html`<details ${open && 'open'}>
    <summary>Key ${keyLink(visit, key)} scores <b>${rounded(score)}</b></summary>
    ${Object.keys(stored).length > 0 && html`<p>Stored: <code>${jsonText(stored)}</code></p>`}
    <ul class="tree">
      ${explanation && scorePart(explanation)}
    </ul>
  </details>`;
}

function clause({ description, clauses }: QueryOutline): Html {
  return branch(clauses.length > 0 ? html`${description}` : html`<code>${description}</code>`, clauses.map(clause));
}

function scorePart({ value, description, details }: Explanation): Html {
  return branch(html`<b>${rounded(value)}</b> ${description}`, details.map(scorePart));
}

function branch(label: Html, children: Html[]): Html {
  const list = html`<ul>
    ${children}
  </ul>`;
  return html`<li>${label}${children.length > 0 && list}</li>`;
}
