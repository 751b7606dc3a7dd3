import type { Posting } from '../entities/Posting.js';
import { html, page } from './page.js';

export const linkTo = (posting: Posting) => `/postings/${encodeURIComponent(posting.id)}`;

const facts = (...values: unknown[]) => values.filter(Boolean).join(' · ');

/** Imported text often comes as one long line. It is broken at bullets, and between sentences now and then. */
const paragraphs = (text: string) =>
  text
    .replaceAll('•', '\n•')
    .match(/\S.{0,400}.*?([a-z]\.(?= [A-Z])|$)/gm)
    ?.map(paragraph => html`<p>${paragraph}</p>`);

export const postingItem = (posting: Posting, note = facts(posting.company?.name, posting.pay)) =>
  html`<li><a href="${linkTo(posting)}">${posting.title}</a><small>${note}</small></li>`;

export const postingList = (postings: Posting[]) =>
  postings.length > 0
    ? html`<ul>
        ${postings.map(posting => postingItem(posting))}
      </ul>`
    : html`<p>None found.</p>`;

export function postingPage(posting: Posting, similar: Posting[]): string {
  const tag = (name: string) => html`<a href="/search?${new URLSearchParams({ 'facet.tags.name': name })}">${name}</a>`;
  const { company, location, pay, posted } = posting;
  return page(
    posting.title,
    html`<small>${facts(company?.name, location, pay, posted)}</small><a href="${linkTo(posting)}/edit">Edit</a>
      <div class="columns">
        <article>
          ${paragraphs(posting.description)} ${posting.skills && html`<h2>Skills</h2>`} ${paragraphs(posting.skills)}
          <div class="tags">${posting.tags.map(skill => tag(skill.name))}</div>
        </article>
        <aside>
          <h2>Similar jobs</h2>
          ${postingList(similar)}
        </aside>
      </div>`,
  );
}

export function postingForm(posting?: Posting): string {
  const input = (label: string, name: string, value: unknown, type = 'text') =>
    html`<label
      >${label}<input name="${name}" type="${type}" value="${value}" ${type === 'number' && html`step="any"`}
    /></label>`;
  const area = (label: string, name: string, value: unknown, rows: number) =>
    html`<label class="wide">${label}<textarea name="${name}" rows="${rows}">${value}</textarea></label>`;
  return page(
    posting ? 'Edit a job' : 'Post a job',
    html`<form class="fields" method="post" action="${posting ? linkTo(posting) : '/postings'}">
      <label class="wide">Title<input name="title" value="${posting?.title}" required /></label>
      ${[
        input('Company', 'company', posting?.company?.name),
        input('Category', 'category', posting?.category),
        input('Posted', 'posted', posting ? posting.posted : new Date().toJSON().slice(0, 10), 'date'),
        input('Salary from', 'salaryFrom', posting?.salaryFrom, 'number'),
        input('Salary to', 'salaryTo', posting?.salaryTo, 'number'),
        input('Paid (annual, daily, hourly)', 'salaryFrequency', posting?.salaryFrequency),
        input('Location', 'location', posting?.location),
        input('Latitude', 'lat', posting?.lat, 'number'),
        input('Longitude', 'lon', posting?.lon, 'number'),
        area('Description', 'description', posting?.description, 8),
        area('Skills', 'skills', posting?.skills, 3),
      ]}
      <div class="wide">
        <button>Save</button>
        ${posting && html`<button class="quiet" formaction="${linkTo(posting)}/delete" formnovalidate>Delete</button>`}
      </div>
    </form>`,
  );
}
