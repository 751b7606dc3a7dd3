import { readdirSync, readFileSync } from 'node:fs';

export const docs = readdirSync('docs')
  .filter(file => file.endsWith('.md'))
  .map(file => `docs/${file}`);

export const pages = ['README.md', ...docs];

/** The cells of each table row under a second-level heading of the page on limits and errors. */
export function rowsUnder(heading) {
  const sections = readFileSync('docs/limits-and-errors.md', 'utf8').split(/^## /m);
  const section = sections.find(text => text.startsWith(`${heading}\n`));
  return [...section.replace(/^\|.*\n\| -.*\n/gm, '').matchAll(/^\|(.*)\|$/gm)].map(([, row]) =>
    row.split('|').map(cell => cell.trim()),
  );
}
