import { show } from '../../errors.js';
import { keyText } from '../../service/inspection/keyText.js';
import type { IndexedDocument } from '../../service/inspection/types.js';
import { jsonText } from '../../service/inspection/wording.js';
import { HttpError } from '../exchange.js';
import { html } from '../html.js';
import { form, note, problem, termLink, textBox } from './parts.js';
import type { View } from './View.js';

export const document: View<IndexedDocument | null> = {
  title: 'Document',

  controls: visit => form(visit, 'document', 'Show document', textBox(visit, 'key', 'Primary key')),

  async facts({ service, exchange, index }) {
    const key = exchange.text('key');
    if (key === undefined) return null;
    const found = await service.inspector.document(index.entityName, key);
    if (found) return found;
    const causes = "There is no such row, its 'when' rejects it, or Verify would find it missing.";
    throw new HttpError(404, `The index of ${index.entityName} has no document with the key ${show(key)}. ${causes}`);
  },

  render(found, visit) {
    if (!found) return note('Shows one row as the index holds it. Write a composite key as a JSON array: [7, "en"].');
    const fields = found.fields.map(({ name, terms, stored }) => {
      const items = terms.map(
        ({ term, positions }) => html`<li>${termLink(visit, name, term)} <small>${positions.join(', ')}</small></li>`,
      );
      return html`<h3>${name}</h3>
        ${stored !== undefined && html`<p>Stored: <code>${jsonText(stored)}</code></p>`}
        <ul class="terms">
          ${items}
        </ul>`;
    });
    const summary = fields.length > 0 ? 'Each term is followed by its positions.' : 'Nothing of this row is indexed.';
    return html`<h2>${found.entityName} ${keyText(found.key)}</h2>
      ${found.failure === undefined ? note(summary) : problem(`This row could not be indexed: ${found.failure}`)}
      ${fields}`;
  },
};
