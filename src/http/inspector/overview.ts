import type { FieldDescription, IndexDescription } from '../../service/inspection/types.js';
import { countText, sizeText } from '../../service/inspection/wording.js';
import type { IndexStats, VerifyReport } from '../../service/types.js';
import { html, type Content, type Html } from '../html.js';
import type { Action, Job } from './Jobs.js';
import { bar, keyLink, linkTo, note, problem, shortTable, table } from './parts.js';
import type { View, Visit } from './View.js';

type Overview = IndexDescription & Partial<IndexStats> & { journalRows?: number; job?: Job };

const LABELS: Record<Action, string> = { reindex: 'Reindex', verify: 'Verify', repair: 'Repair', optimize: 'Optimize' };

export const overview: View<Overview> = {
  title: 'Overview',

  controls: visit =>
    html`<div class="controls">
        ${(['reindex', 'verify', 'optimize'] as const).map(action => button(visit, action))}
      </div>
      ${visit.job && html`<section class="job" role="status">${jobStatus(visit, visit.job)}</section>`}`,

  async facts({ service, index, job }) {
    // Statistics wait for the index to catch up, which would hold back the progress of its first build.
    if (job?.state === 'running') return { ...index, job };
    const { journalRows, indexes } = await service.stats();
    return { ...index, ...indexes.find(({ entityName }) => entityName === index.entityName), journalRows, job };
  },

  render(facts, visit) {
    const { documents = 0, bytes = 0, segments, journalRows = 0, failed = [], fields } = facts;
    const figures = segments && {
      Documents: countText(documents),
      Size: sizeText(bytes),
      Segments: countText(segments.length),
      'Journal lag': countText(journalRows, 'row'),
      'Failed rows': countText(failed.length),
    };
    const tiles = Object.entries(figures ?? {}).map(
      ([name, value]) =>
        html`<div>
          <dt>${name}</dt>
          <dd>${value}</dd>
        </div>`,
    );
    return html`${figures && html`<dl class="figures">${tiles}</dl>`}
      ${
        failed.length > 0 && [
          html`<h2>Failed rows</h2>`,
          shortTable(['Key', 'Reason'], failed, ({ key, message }) => [keyLink(visit, key), message]),
        ]
      }
      ${segments && segments.length > 0 && segmentChart(segments)}
      <h2>Fields</h2>
      ${table(
        ['Field', 'Type', 'Analyzer', 'Boost', 'Options'],
        fields.map(field => fieldRow(visit, field)),
      )}`;
  },
};

/** All that the action needs is in the URL. The body is plain text, which Fastify accepts with no plugin. */
function button(visit: Visit, action: Action): Html {
  return html`<form method="post" enctype="text/plain" action="${linkTo(visit, { action })}">
    <button class="quiet" ${visit.job?.state === 'running' && 'disabled'}>${LABELS[action]}</button>
  </form>`;
}

function jobStatus(visit: Visit, { action, state, progress, report, error }: Job): Content {
  if (state === 'failed') return problem(`${LABELS[action]} failed: ${error}`);
  if (state === 'running') {
    const amount = progress && html`value="${progress.done}" max="${progress.total}"`;
    const rows = progress && `: ${countText(progress.done)} of ${countText(progress.total, 'row')}`;
    return html`<p>${LABELS[action]} is running${rows}.</p>
      <progress aria-label="Progress" ${amount}></progress>`;
  }
  return report ? differences(visit, report, action === 'repair') : html`<p>${LABELS[action]} is done.</p>`;
}

function differences(visit: Visit, report: VerifyReport, repaired: boolean): Html {
  const kinds = ['missing', 'stale', 'orphaned'] as const;
  const rows = kinds.flatMap(kind => report[kind].map(({ key }) => ({ key, kind })));
  if (rows.length === 0) return html`<p>The index agrees with the database.</p>`;
  return html`<p>
      ${repaired ? 'Repaired' : 'The index differs from the database in'} ${countText(rows.length, 'row')}.
    </p>
    ${!repaired && button(visit, 'repair')}
    ${shortTable(['Key', 'Difference'], rows, ({ key, kind }) => [keyLink(visit, key), kind])}`;
}

function segmentChart(segments: IndexStats['segments']): Html {
  const largest = Math.max(...segments.map(({ bytes }) => bytes));
  const rows = segments.map(({ documents, deleted, bytes }) => {
    const live = (bytes * documents) / (documents + deleted || 1);
    return [countText(documents), countText(deleted), sizeText(bytes), bar(live, largest, bytes - live)];
  });
  return html`<h2>Segments</h2>
    ${table(['Documents', 'Deleted', 'Size', 'Share'], rows)}
    ${note('The pale part of a bar is deleted documents, which merging frees.')}`;
}

function fieldRow(visit: Visit, field: FieldDescription): Content[] {
  const { name, type, analyzer, searchAnalyzer, boost, index, store, sortable } = field;
  const options = [index && 'indexed', store && (store === true ? 'stored' : 'compressed'), sortable && 'sortable'];
  return [
    index ? html`<a href="${linkTo(visit, { view: 'terms', field: name })}">${name}</a>` : name,
    type,
    searchAnalyzer === analyzer ? analyzer : `${analyzer}; queries: ${searchAnalyzer}`,
    boost,
    options.filter(Boolean).join(', '),
  ];
}
