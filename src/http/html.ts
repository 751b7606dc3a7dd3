import { createHash } from 'node:crypto';

/** Markup that is safe to send. Only `html` and `trusted` make it. */
export class Html {
  constructor(readonly markup: string) {}
}

/** What a template takes. Lists are joined; `false`, `null` and `undefined` leave nothing. */
export type Content = Html | string | number | bigint | boolean | null | undefined | readonly Content[];

/** A template that escapes every value but `Html`. Quote each attribute, and pass links through `safeLink`. */
export function html(parts: TemplateStringsArray, ...values: Content[]): Html {
  return new Html(parts.reduce((markup, part, i) => markup + render(values[i - 1]) + part));
}

/** For markup that is escaped already, such as a highlight. */
export const trusted = (markup: string) => new Html(markup);

function render(content: Content): string {
  if (content instanceof Html) return content.markup;
  if (content === false || content === null || content === undefined) return '';
  if (typeof content === 'object') return content.map(render).join('');
  return String(content).replace(/[&<>"']/g, character => `&#${character.charCodeAt(0)};`);
}

/** The link if it is relative, HTTP or HTTPS. It is parsed as a browser would, which skips tabs and line breaks. */
export function safeLink(link: string | null | undefined): string | undefined {
  const base = 'http://localhost/';
  if (!link || !URL.canParse(link, base)) return undefined;
  return ['http:', 'https:'].includes(new URL(link, base).protocol) ? link : undefined;
}

export interface PageParts {
  title: string;
  body: Html;
  /** CSS beside the common rules. The policy allows no `style` attribute. */
  style?: string;
  /** The only script that may run. It must be a constant. */
  script?: string;
}

/** A whole document, and the Content-Security-Policy to send with it. */
export class Page {
  readonly markup: string;
  readonly policy: string;

  constructor({ title, body, style = '', script }: PageParts) {
    const css = COMMON_STYLE + style;
    this.markup = [
      '<!doctype html><html lang="en"><head><meta charset="utf-8">',
      '<meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">',
      `<title>${render(title)}</title><style>${css}</style></head>`,
      `<body>${body.markup}${script ? `<script>${script}</script>` : ''}</body></html>`,
    ].join('\n');
    this.policy = [
      "default-src 'none'",
      `style-src ${hashOf(css)}`,
      `script-src ${script ? hashOf(script) : "'none'"}`,
      "connect-src 'self'",
      'img-src data:',
      "form-action 'self'",
      "base-uri 'none'",
      "frame-ancestors 'self'",
    ].join('; ');
  }
}

const hashOf = (source: string) => `'sha256-${createHash('sha256').update(source).digest('base64')}'`;

const COMMON_STYLE = `
:root { color-scheme: light dark; --text: #1c2430; --muted: #576273; --page: #fff; --panel: #f3f5f8;
  --line: #d5dae2; --accent: #1a56c4; --mark: #fdeaa0; --bad: #b3261e; }
@media (prefers-color-scheme: dark) {
  :root { --text: #e4e8ee; --muted: #a0aab8; --page: #14181f; --panel: #1e242e;
    --line: #39424f; --accent: #8db4ff; --mark: #5c4b0c; --bad: #ff9d94; }
}
* { box-sizing: border-box; }
body { max-width: 68rem; margin: 0 auto; padding: 1rem 1rem 3rem; font: 1rem/1.5 system-ui, sans-serif;
  color: var(--text); background: var(--page); overflow-wrap: break-word; }
header { display: flex; flex-wrap: wrap; align-items: baseline; justify-content: space-between; gap: .25rem 2rem;
  margin-bottom: 1rem; }
nav { display: flex; flex-wrap: wrap; gap: .25rem 1.25rem; }
h1 { margin: 0; font-size: 1.5rem; }
h2 { font-size: 1.125rem; }
a { color: var(--accent); text-decoration: none; }
a:hover, p a { text-decoration: underline; }
[aria-current] { color: var(--text); font-weight: 600; }
mark { color: inherit; background: var(--mark); border-radius: 2px; }
input, select, textarea, button { max-width: 100%; padding: .45rem .7rem; font: inherit; color: inherit;
  background: var(--page); border: 1px solid var(--muted); border-radius: 6px; }
button { color: var(--page); background: var(--accent); border-color: var(--accent); cursor: pointer; }
button.quiet { color: var(--accent); background: none; border-color: var(--line); }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 1px; }
table { border-collapse: collapse; }
th, td { padding: .3rem 1rem .3rem 0; text-align: left; vertical-align: top; border-bottom: 1px solid var(--line); }
.muted { color: var(--muted); }
.error { color: var(--bad); }
.unseen { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); }
`;
