import type { EntityManager } from '@mikro-orm/sqlite';
import { Router } from 'express';
import type { SearchService } from 'mikro-orm-searchable';
import { facetQuery, labelOf, readChoice, wordsOf, type Choice } from '../choice.js';
import { Alert } from '../entities/Alert.js';
import { Posting } from '../entities/Posting.js';
import { BadInput } from '../readPosting.js';
import { html, page } from '../views/page.js';
import { postingItem } from '../views/postings.js';

/** The board has no accounts. With them, this would be the user's id. */
const OWNER = 'visitor';

/** A search is saved under its own parameters, so its name is all that a link back to the search page needs. */
const nameOf = (choice: Choice) => JSON.stringify(choice);
const choiceOf = (name: string) => JSON.parse(name) as Choice;

const hidden = (choice: Choice) =>
  choice.map(([name, value]) => html`<input type="hidden" name="${name}" value="${value}" />`);

export function alertsController(em: EntityManager, searchService: SearchService): Router {
  const { savedSearches } = searchService;

  // A real board would send an email here. An alert that is repeated after a crash has the same id.
  savedSearches.onMatch<Posting>(({ id, search, entity, em }) =>
    em.upsert(Alert, { id, search: search.name, posting: entity, raisedAt: new Date() }),
  );

  return Router()
    .get('/', async (request, response) => {
      await searchService.sync(); // Waits for the alerts of every write so far.
      const alerts = await em.findAll(Alert, { populate: ['posting'], orderBy: { raisedAt: 'desc' }, limit: 50 });
      const chosen = readChoice(request.query);
      const facets = chosen.filter(([parameter]) => parameter !== 'q');
      const saved = (await savedSearches.list(OWNER)).map(({ name }) => choiceOf(name));
      const searches = saved.map(
        choice =>
          html`<form class="row" method="post" action="/alerts/remove">
            <a href="/search?${new URLSearchParams(choice)}">${labelOf(choice)}</a>
            ${hidden(choice)}<button class="quiet">Remove</button>
          </form>`,
      );
      const body = html`<form class="row" method="post" action="/alerts">
          <input name="q" value="${wordsOf(chosen)}" aria-label="Words to watch for" placeholder="Words to watch for" />
          ${facets.length > 0 && html`<span>in ${labelOf(facets)}</span>`} ${hidden(facets)}
          <button>Save search</button>
        </form>
        <div class="columns">
          <section>
            <h2>New matches</h2>
            ${alerts.length === 0 && html`<p>None yet. A job shows here when it comes to match a saved search.</p>`}
            <ul>
              ${alerts.map(({ posting, search }) => postingItem(posting, `matches “${labelOf(choiceOf(search))}”`))}
            </ul>
          </section>
          <aside>
            <h2>Saved searches</h2>
            ${searches.length > 0 ? searches : html`<p>None yet.</p>`}
          </aside>
        </div>`;
      response.send(page('Alerts', body));
    })
    .post('/', async (request, response) => {
      const choice = readChoice(request.body);
      if (choice.length === 0) throw new BadInput('Give words to watch for');
      if (nameOf(choice).length > 255) throw new BadInput('This search is too long to save. Use fewer words or facets');
      await savedSearches.save(OWNER, nameOf(choice), Posting, wordsOf(choice), { within: facetQuery(choice) });
      response.redirect(303, '/alerts');
    })
    .post('/remove', async (request, response) => {
      const search = nameOf(readChoice(request.body));
      await savedSearches.remove(OWNER, search);
      await em.nativeDelete(Alert, { search });
      response.redirect(303, '/alerts');
    });
}
