import { parseDate } from '../../schema/dates.js';
import { countText } from '../../service/inspection/wording.js';
import { html, Page, safeLink, trusted, type Content } from '../html.js';
import type { Answer, AnswerHit } from './Answerer.js';
import { SCRIPT, STYLE } from './assets.js';
import { formatDistance, formatPeriod, formatValue, opening, passage } from './formatting.js';
import type { Settings } from './Settings.js';
import { FACET_PREFIX, MAX_OFFSET, type SearchRequest } from './readRequest.js';

/** Unless the app names its passages, a longer value is shown as one, and not among a result's facts. */
const FACT_LENGTH = 60;
const PASSAGE_LENGTH = 220;
const RADII = [1, 2, 5, 10, 25, 50, 100];

/** Draws an answer. Every control is a link or a GET form, so the page needs no script. */
export class SearchPage {
  constructor(
    private readonly settings: Settings,
    private readonly parameters: URLSearchParams,
    private readonly request: SearchRequest,
    private readonly answer: Answer,
  ) {}

  render(navigation: Readonly<Record<string, string>>): Page {
    const { title = 'Search' } = this.settings.options;
    const { text, offset } = this.request;
    const { results, hits } = this.answer;
    const links = Object.entries(navigation).map(([label, link]) => linkTo(safeLink(link), label));
    const body = html`<header>
        <h1>${title}</h1>
        ${links.length > 0 && html`<nav aria-label="Site">${links}</nav>`}
      </header>
      <form role="search" class="query">
        ${this.keeping('q')}
        <input type="search" name="q" value="${text}" aria-label="Search" list="suggestions" autocomplete="off" />
        <datalist id="suggestions"></datalist>
        <button>Search</button>
      </form>
      <div class="columns">
        <main>
          ${this.summary()}
          <ol class="results" start="${offset + 1}">
            ${results.map((values, i) => this.result(values, hits[i]))}
          </ol>
          ${this.paging()}
        </main>
        <aside id="refine" aria-label="Refine">${this.refiningForm()}${this.facets()}</aside>
      </div>`;
    return new Page({ title: text ? `${text} – ${title}` : title, body, style: STYLE, script: SCRIPT });
  }

  private summary(): Content {
    const { total, didYouMean, timedOut } = this.answer;
    const { text, within, selected } = this.request;
    const chip = (parameter: string, value: string, label: string) =>
      html`<a href="${this.toggling(parameter, value)}" aria-label="Remove ${label}">${label} ×</a>`;
    const chips = [
      ...within.map(value => chip('within', value, `“${value}”`)),
      ...[...selected].flatMap(([name, values]) =>
        values.map(value =>
          chip(FACET_PREFIX + name, value, `${this.settings.labelOf(name)}: ${this.choiceOf(name, value)}`),
        ),
      ),
    ];
    return html`<div class="summary">
        <p role="status">
          <strong>${total === 0 ? 'No' : countText(total)} ${total === 1 ? 'result' : 'results'}</strong>
          ${text && html`for “${opening(text, FACT_LENGTH)}”`}
        </p>
        <a class="to-refine" href="#refine">Sort and refine</a>
      </div>
      ${chips.length > 0 && html`<div class="chips">${chips}</div>`}
      ${timedOut && html`<p class="error">The search ran out of time, so some results may be missing.</p>`}
      ${didYouMean && html`<p>Did you mean <a href="${this.setting('q', didYouMean)}">${didYouMean}</a>?</p>`}
      ${total === 0 && !didYouMean && html`<p class="muted">Try other words${chips.length > 0 && ', or remove a filter'}.</p>`}`;
  }

  private result(values: Record<string, unknown>, { entityName, link, highlights, distance }: AnswerHit): Content {
    const { show, textFields, options } = this.settings;
    const parts = show
      .map(name => {
        const text = formatValue(values[name]);
        const marked = highlights[name]?.filter(fragment => fragment.includes('<mark>')) ?? [];
        const content = marked.length > 0 ? trusted(passage(marked, text)) : opening(text, PASSAGE_LENGTH);
        const isPassage = options.passages?.includes(name) ?? (text.length > FACT_LENGTH && textFields.includes(name));
        return { name, text, content, isMarked: marked.length > 0, isPassage };
      })
      .filter(part => part.text !== '');
    const heading = parts.shift()?.content ?? entityName;
    const passages = parts.filter(part => part.isPassage);
    const facts = parts
      .filter(part => !part.isPassage)
      .map(
        ({ name, content }) =>
          html`<div>
            <dt>${this.settings.labelOf(name)}</dt>
            <dd>${content}</dd>
          </div>`,
      );
    return html`<li>
      <h2>${linkTo(link, heading)}</h2>
      ${Number.isFinite(distance) && html`<p class="muted">${formatDistance(distance!)}</p>`}
      ${facts.length > 0 && html`<dl>${facts}</dl>`}
      ${passages.length > 0 && html`<p>${(passages.find(part => part.isMarked) ?? passages[0]).content}</p>`}
    </li>`;
  }

  private paging(): Content {
    const { limit, offset } = this.request;
    const { total } = this.answer;
    if (limit === 0 || total === 0 || (offset === 0 && total <= limit)) return undefined;
    const pages = Math.ceil(total / limit);
    const previous = Math.max(0, Math.min(offset - limit, (pages - 1) * limit));
    const hasNext = offset + limit < total && offset + limit <= MAX_OFFSET;
    const position = `Page ${countText(Math.ceil(offset / limit) + 1)} of ${countText(pages)}`;
    return html`<nav aria-label="Pages">
      ${offset > 0 && html`<a rel="prev" href="${this.setting('offset', String(previous))}">Previous</a>`}
      <span class="muted">${offset < total ? position : 'Past the last page'}</span>
      ${hasNext && html`<a rel="next" href="${this.setting('offset', String(offset + limit))}">Next</a>`}
    </nav>`;
  }

  private refiningForm(): Content {
    const { sorts, places } = this.settings;
    const select = (name: string, label: string, none: string, values: string[], unit = '') => {
      const chosen = this.parameters.get(name) ?? '';
      const option = (value: string) =>
        html`<option value="${value}" ${value === chosen && 'selected'}>${value ? value + unit : none}</option>`;
      return html`<label
        >${label}<select name="${name}">
          ${[...new Set(['', ...values, chosen])].map(option)}
        </select></label
      >`;
    };
    const hasPlaces = places.size > 0;
    const { defaultSort } = this.request;
    const defaultLabel = sorts.has(defaultSort) ? `${defaultSort} (default)` : this.settings.labelOf(defaultSort);
    return html`<form>
      ${this.keeping('sort', ...(hasPlaces ? ['near', 'radius'] : []))}
      <label>Search within results<input type="search" name="within" /></label>
      ${sorts.size > 0 && select('sort', 'Sort by', defaultLabel, [...sorts.keys()])}
      ${hasPlaces && select('near', 'Near', 'Anywhere', [...places.keys()])}
      ${hasPlaces && select('radius', 'Up to', 'Any distance', RADII.map(String), ' km')}
      <button class="quiet">Apply</button>
    </form>`;
  }

  private facets(): Content {
    return [...this.settings.facets.keys()].map(name => {
      const choices = (this.answer.facets[name] ?? []).flatMap(bucket => {
        const value = bucket.value instanceof Date ? bucket.value.toJSON() : String(bucket.value);
        const isChosen = this.request.selected.get(name)?.includes(value) ?? false;
        if (bucket.count === 0 && !isChosen) return [];
        return html`<li>
          <a
            href="${this.toggling(FACET_PREFIX + name, value)}"
            rel="nofollow"
            ${isChosen && html`aria-current="true"`}
          >
            <span>${this.choiceOf(name, value)}</span> <span class="muted">${countText(bucket.count)}</span>
          </a>
        </li>`;
      });
      return (
        choices.length > 0 &&
        html`<section>
          <h2>${this.settings.labelOf(name)}</h2>
          <ul>
            ${choices}
          </ul>
        </section>`
      );
    });
  }

  /** The label of a facet's value, given as in its parameter. */
  private choiceOf(name: string, value: string): string {
    const facet = this.settings.facets.get(name)!;
    const { type } = this.settings.exposure.fields.get(name)!;
    if ('ranges' in facet) return value;
    if (type !== 'date') return formatValue(type === 'boolean' ? value === 'true' : value || '(empty)');
    const { first, last } = parseDate(value)!;
    // As the facet itself does, this takes the middle of a partial date such as '2024'.
    if ('interval' in facet) return formatPeriod(new Date((first + last) / 2), facet.interval, facet.timeZone);
    return formatValue(new Date(first));
  }

  /** Any change starts again from the first page. */
  private without(...names: string[]): [string, string][] {
    const isKept = (name: string, value: string) => value !== '' || name.startsWith(FACET_PREFIX);
    return [...this.parameters].filter(
      ([name, value]) => isKept(name, value) && name !== 'offset' && !names.includes(name),
    );
  }

  private keeping(...replaced: string[]): Content {
    return this.without(...replaced).map(
      ([name, value]) => html`<input type="hidden" name="${name}" value="${value}" />`,
    );
  }

  private setting(name: string, value: string): string {
    return queryOf([...this.without(name), [name, value]]);
  }

  private toggling(name: string, value: string): string {
    const all = this.without();
    const others = all.filter(entry => entry[0] !== name || entry[1] !== value);
    return queryOf(others.length < all.length ? others : [...all, [name, value]]);
  }
}

const queryOf = (entries: [string, string][]) => `?${new URLSearchParams(entries).toString()}`;

const linkTo = (link: string | undefined, label: Content) =>
  link === undefined ? html`<span>${label}</span>` : html`<a href="${link}">${label}</a>`;
