import type { Token } from '../../service/inspection/types.js';
import { html } from '../html.js';
import { checkBox, dropDown, form, isChecked, note, table, textBox } from './parts.js';
import type { View } from './View.js';

export const playground: View<{ text: string; tokens: Token[] }> = {
  title: 'Analyzer',

  controls(visit) {
    const textFields = visit.index.fields.filter(({ type }) => type === 'text').map(({ name }) => name);
    return form(visit, 'analyzer', 'Analyze', [
      textBox(visit, 'text', 'Text'),
      dropDown(visit, 'field', 'Field', textFields),
      dropDown(visit, 'analyzer', 'Analyzer', visit.service.inspector.analyzers(), "the field's own"),
      checkBox(visit, 'query', 'As a query'),
    ]);
  },

  async facts(visit) {
    const { service, exchange, index } = visit;
    const text = exchange.text('text') ?? '';
    const analyzer = exchange.text('analyzer');
    const field = exchange.text('field');
    const choice = analyzer === undefined && field !== undefined ? { entity: index.entityName, field } : { analyzer };
    return { text, tokens: service.inspector.analyze(text, { ...choice, query: isChecked(visit, 'query') }) };
  },

  render({ text, tokens }) {
    if (text === '') return note('Shows the terms that a text is indexed or searched as.');
    if (tokens.length === 0) return note('The analyzer leaves nothing of this text.');
    const rows = tokens.map(({ term, position, start, end }) => [
      position,
      html`<code>${term}</code>`,
      text.slice(start, end),
      `${start}–${end}`,
    ]);
    return table(['Position', 'Term', 'From', 'Offsets'], rows);
  },
};
