import { wordsOf, type Choice } from '../choice.js';

class Html {
  constructor(readonly markup: string) {}
}

/** A template that escapes every value, so that a posting's text stays text. */
export function html(parts: TemplateStringsArray, ...values: unknown[]): Html {
  return new Html(parts.reduce((markup, part, i) => markup + render(values[i - 1]) + part));
}

function render(value: unknown): string {
  if (value instanceof Html) return value.markup;
  if (Array.isArray(value)) return value.map(render).join('');
  return String(value === false ? '' : (value ?? '')).replace(/[&<>"']/g, character => `&#${character.charCodeAt(0)};`);
}

/** The pages that use a search take the current one along. */
export function navigation(choice: Choice = []): Record<string, string> {
  const search = choice.length > 0 ? `?${new URLSearchParams(choice)}` : '';
  const words = wordsOf(choice);
  return {
    Search: `/search${search}`,
    Topics: words ? `/topics?${new URLSearchParams({ q: words })}` : '/topics',
    'Match a CV': '/cv',
    [search ? 'Save this search' : 'Alerts']: `/alerts${search}`,
    'Post a job': '/postings/new',
    Inspector: '/inspector',
  };
}

export function page(title: string, body: Html): string {
  const links = Object.entries(navigation()).map(([label, link]) => html`<a href="${link}">${label}</a>`);
  return html`<!doctype html>
    <html lang="en">
      <meta name="viewport" content="width=device-width, initial-scale=1" />
      <title>${title} – Job board</title>
      <link rel="icon" href="data:," />
      <link rel="stylesheet" href="/style.css" />
      <header>
        <strong>Job board</strong>
        <nav>${links}</nav>
      </header>
      <main>
        <h1>${title}</h1>
        ${body}
      </main>
    </html>`.markup;
}
