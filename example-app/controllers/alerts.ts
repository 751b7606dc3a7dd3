import type { EntityManager } from '@mikro-orm/sqlite';
import { Router } from 'express';
import type { SearchService } from 'mikro-orm-searchable';
import { Alert } from '../entities/Alert.js';
import { Posting } from '../entities/Posting.js';
import { BadInput, readText } from '../readPosting.js';
import { html, page } from '../views/page.js';
import { postingItem } from '../views/postings.js';

/** The board has no accounts. With them, this would be the user's id. */
const OWNER = 'visitor';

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
      const searches = (await savedSearches.list(OWNER)).map(
        ({ name }) =>
          html`<form class="row" method="post" action="/alerts/remove">
            <a href="/search?${new URLSearchParams({ q: name })}">${name}</a>
            <button class="quiet" name="q" value="${name}">Remove</button>
          </form>`,
      );
      const body = html`<form class="row" method="post" action="/alerts">
          <input
            name="q"
            value="${readText(request.query.q, 'q')}"
            aria-label="Words to watch for"
            placeholder="Words to watch for"
            maxlength="255"
            required
          />
          <button>Save search</button>
        </form>
        <div class="columns">
          <section>
            <h2>New matches</h2>
            ${alerts.length === 0 && html`<p>None yet. A job shows here when it comes to match a saved search.</p>`}
            <ul>
              ${alerts.map(({ posting, search }) => postingItem(posting, `matches “${search}”`))}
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
      const query = readText(request.body?.q, 'q');
      if (query === '' || query.length > 255) throw new BadInput('Give words to watch for, in up to 255 characters');
      await savedSearches.save(OWNER, query, Posting, query);
      response.redirect(303, '/alerts');
    })
    .post('/remove', async (request, response) => {
      const search = readText(request.body?.q, 'q');
      await savedSearches.remove(OWNER, search);
      await em.nativeDelete(Alert, { search });
      response.redirect(303, '/alerts');
    });
}
