import { keyText } from '../../service/inspection/keyText.js';
import { countText } from '../../service/inspection/wording.js';
import { html, type Content, type Html } from '../html.js';
import type { Visit } from './View.js';

const MAX_LISTED = 100;

/** A link within the inspector, which stays with the visit's entity unless `parameters` names another. */
export function linkTo({ index }: Visit, parameters: Record<string, string>): string {
  return `?${new URLSearchParams({ entity: index.entityName, ...parameters }).toString()}`;
}

export function keyLink(visit: Visit, key: unknown): Html {
  return html`<a href="${linkTo(visit, { view: 'document', key: keyText(key) })}">${keyText(key)}</a>`;
}

export function termLink(visit: Visit, field: string, term: string): Html {
  return html`<a href="${linkTo(visit, { view: 'terms', field, term })}"><code>${term || '(empty)'}</code></a>`;
}

export function form({ index }: Visit, view: string, submit: string, controls: Content): Html {
  return html`<form class="controls">
    <input type="hidden" name="entity" value="${index.entityName}" /><input type="hidden" name="view" value="${view}" />
    ${controls}<button>${submit}</button>
  </form>`;
}

export function textBox({ exchange }: Visit, name: string, label: string): Html {
  return html`<label class="wide">${label}<input name="${name}" value="${exchange.parameters.get(name)}" /></label>`;
}

export function checkBox({ exchange }: Visit, name: string, label: string): Html {
  const checked = exchange.parameters.get(name) === 'true';
  return html`<label class="check"
    ><input type="checkbox" name="${name}" value="true" ${checked && 'checked'} />${label}</label
  >`;
}

export function isChecked({ exchange }: Visit, name: string): boolean {
  return exchange.choice(name, ['true', 'false']) === 'true';
}

/** With `blank`, the first option has that label and no value. */
export function dropDown({ exchange }: Visit, name: string, label: string, values: readonly string[], blank?: string) {
  const chosen = exchange.parameters.get(name);
  return html`<label
    >${label}<select name="${name}">
      ${blank && html`<option value="">${blank}</option>`}
      ${values.map(value => html`<option value="${value}" ${value === chosen && 'selected'}>${value}</option>`)}
    </select></label
  >`;
}

/** It scrolls sideways on a narrow screen. */
export function table(headings: readonly string[], rows: readonly (readonly Content[])[]): Html {
  const head = headings.map(heading => html`<th scope="col">${heading}</th>`);
  const body = rows.map(
    cells =>
      html`<tr>
        ${cells.map(cell => html`<td>${cell}</td>`)}
      </tr>`,
  );
  return html`<div class="table" tabindex="0">
    <table>
      <thead>
        <tr>
          ${head}
        </tr>
      </thead>
      <tbody>
        ${body}
      </tbody>
    </table>
  </div>`;
}

/** A table of a list that may be too long for a page. */
export function shortTable<Item>(headings: string[], items: readonly Item[], toRow: (item: Item) => Content[]): Html {
  const rest = items.length - MAX_LISTED;
  return html`${table(headings, items.slice(0, MAX_LISTED).map(toRow))}${rest > 0 && note(`And ${countText(rest)} more.`)}`;
}

/** A bar of `most` units, of which `value` are filled, and then `faded` more in a paler shade. */
export function bar(value: number, most: number, faded = 0): Html {
  const percent = (part: number) => `${((100 * part) / (most || 1)).toFixed(2)}%`;
  return html`<svg class="bar" aria-hidden="true">
    <rect class="faded" height="100%" rx="2" width="${percent(value + faded)}" />
    <rect height="100%" rx="2" width="${percent(value)}" />
  </svg>`;
}

export function note(text: Content): Html {
  return html`<p class="muted">${text}</p>`;
}

export function problem(message: Content): Html {
  return html`<p class="error" role="alert">${message}</p>`;
}
