import type { TermCount, TermPostings } from '../../service/inspection/types.js';
import { countText } from '../../service/inspection/wording.js';
import { html } from '../html.js';
import { bar, dropDown, form, keyLink, note, table, termLink, textBox } from './parts.js';
import type { View, Visit } from './View.js';

type Terms = { field: string; terms: TermCount[] } | ({ field: string; term: string } & TermPostings);

const indexedFields = ({ index }: Visit) => index.fields.filter(field => field.index).map(field => field.name);

/** A field's top terms or, given a `term`, its postings. */
export const terms: View<Terms> = {
  title: 'Terms',

  controls: visit =>
    form(visit, 'terms', 'Show terms', [
      dropDown(visit, 'field', 'Field', indexedFields(visit)),
      textBox(visit, 'prefix', 'Starting with'),
    ]),

  async facts(visit) {
    const { service, exchange, index } = visit;
    const field = exchange.text('field') ?? indexedFields(visit)[0] ?? index.fields[0].name;
    const limit = exchange.integer('limit', 1, 1000) ?? 50;
    if (!exchange.parameters.has('term')) {
      const prefix = exchange.text('prefix');
      return { field, terms: await service.inspector.terms(index.entityName, field, { prefix, limit }) };
    }
    const term = exchange.text('term') ?? '';
    return { field, term, ...(await service.inspector.postings(index.entityName, field, term, { limit })) };
  },

  render(facts, visit) {
    const { field } = facts;
    if ('terms' in facts) {
      const rows = facts.terms.map(({ term, documents }) => [
        termLink(visit, field, term),
        countText(documents),
        bar(documents, facts.terms[0].documents),
      ]);
      return html`<h2>Top terms of ${field}</h2>
        ${rows.length > 0 ? table(['Term', 'Documents', 'Share'], rows) : note('There are no such terms.')}`;
    }
    const { term, total, postings } = facts;
    const rows = postings.map(({ key, positions }) => [keyLink(visit, key), positions.join(', ')]);
    return html`<h2>Postings of <code>${field}:${term}</code></h2>
      ${note(`In ${countText(total, 'document')}${total > rows.length ? `; these are the first ${rows.length}` : ''}.`)}
      ${rows.length > 0 && table(['Key', 'Positions'], rows)}`;
  },
};
