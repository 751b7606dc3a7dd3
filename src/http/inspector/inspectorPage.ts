import { html, Page, type Content } from '../html.js';
import { linkTo } from './parts.js';
import type { View, Visit } from './View.js';

export function inspectorPage(visit: Visit, views: Record<string, View>, current: string, content: Content): Page {
  const link = (label: string, parameters: Record<string, string>, isCurrent: boolean) =>
    html`<a href="${linkTo(visit, parameters)}" ${isCurrent && html`aria-current="page"`}>${label}</a>`;
  const entities = visit.service.inspector
    .indexes()
    .map(({ entityName: entity }) => link(entity, { entity, view: current }, entity === visit.index.entityName));
  const tabs = Object.entries(views).map(([view, { title }]) => link(title, { view }, view === current));
  const body = html`<header>
      <h1>Index inspector</h1>
      <nav aria-label="Entities">${entities}</nav>
    </header>
    <nav class="tabs" aria-label="Views">${tabs}</nav>
    <main>${views[current].controls(visit)}${content}</main>`;
  return new Page({
    title: `${views[current].title} of ${visit.index.entityName} – Index inspector`,
    body,
    style: STYLE,
  });
}

const STYLE = `
h2 { margin: 1.75rem 0 .5rem; }
h3 { margin: 1.25rem 0 .25rem; font-size: 1rem; }
code { font: .9em ui-monospace, monospace; white-space: pre-wrap; overflow-wrap: anywhere; }
.tabs { gap: 0 clamp(.6rem, 3vw, 1.5rem); margin-bottom: 1.25rem; border-bottom: 1px solid var(--line); }
.tabs a { padding: .4rem 0; font-size: clamp(.85rem, 3.6vw, 1rem); }
.tabs [aria-current] { box-shadow: 0 2px var(--accent); }
.controls { display: flex; flex-wrap: wrap; align-items: end; gap: .75rem; margin-bottom: 1rem; }
.controls label { display: grid; gap: .15rem; min-width: 0; font-size: .875rem; }
.controls .wide { flex: 1 1 18rem; }
.controls .check { display: flex; align-items: center; gap: .3rem; height: 2.5rem; }
.controls :is(select, button, .wide input) { height: 2.5rem; font-size: 1rem; }
.controls :is(select, .wide input) { width: 100%; }
button:disabled { opacity: .5; cursor: default; }
.job { margin-bottom: 1rem; padding: .25rem 1rem; background: var(--panel); border-left: 3px solid var(--accent); }
progress { width: 100%; margin-bottom: .75rem; }
.figures { display: grid; grid-template-columns: repeat(auto-fit, minmax(6.5rem, 1fr)); gap: .6rem; margin: 0; }
.figures div { padding: .6rem .75rem; background: var(--panel); border-radius: 6px; }
dt, th, small { color: var(--muted); font-size: .875rem; }
dd { margin: 0; font-size: clamp(1rem, 4vw, 1.35rem); font-weight: 600; }
.table { overflow-x: auto; }
table { width: 100%; font-variant-numeric: tabular-nums; }
td:last-child, th:last-child { padding-right: 0; }
td:has(.bar) { width: 55%; vertical-align: middle; }
tr:has(.bar) td:not(:first-child) { white-space: nowrap; }
td code { overflow-wrap: break-word; }
.bar { display: block; width: 100%; height: .8rem; fill: var(--accent); }
.faded { opacity: .3; }
.terms { display: flex; flex-wrap: wrap; gap: .3rem; margin: 0; padding: 0; list-style: none; }
.terms li { padding: .05rem .5rem; background: var(--panel); border-radius: 4px; }
.tree, .tree ul { margin: .2rem 0; padding: 0; list-style: none; }
.tree ul { margin-left: .3rem; padding-left: .9rem; border-left: 1px solid var(--line); }
details { padding: .45rem 0; border-top: 1px solid var(--line); }
summary { cursor: pointer; }
@media (max-width: 30rem) {
  table, th { font-size: .75rem; }
  th, td { padding-right: .4rem; }
  td:has(.bar) { width: 35%; }
}
`;
