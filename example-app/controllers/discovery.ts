import { Router } from 'express';
import type { SearchService } from 'mikro-orm-searchable';
import { Posting } from '../entities/Posting.js';
import { readText } from '../readPosting.js';
import { html, page } from '../views/page.js';
import { postingList } from '../views/postings.js';

/** Two ways in for those who do not know what to type: results grouped by topic, and a search by a whole CV. */
export function discoveryController(searchService: SearchService): Router {
  return Router()
    .get('/topics', async (request, response) => {
      const query = readText(request.query.q, 'q');
      const clusters = await searchService.cluster(Posting, query, {
        searchFields: ['title', 'description', 'category'],
      });
      const cards = clusters.map(
        ({ label, keywords, results }) =>
          html`<section>
            <h2>${label || 'Other'} (${results.length})</h2>
            <small>${keywords.join(', ')}</small>
            ${postingList(results.slice(0, 4))}
          </section>`,
      );
      const body = html`<form class="row">
          <input type="search" name="q" value="${query}" aria-label="Search" /><button>Group by topic</button>
        </form>
        <p>${cards.length > 0 ? 'Up to 100 of the best results, in groups.' : 'None found.'}</p>
        <div class="cards">${cards}</div>`;
      response.send(page('Topics', body));
    })
    .all('/cv', async (request, response) => {
      const cv = readText(request.body?.cv, 'cv');
      const found = cv && (await searchService.search(Posting, cv, { concept: true }));
      const body = html`<form class="fields" method="post">
          <label class="wide"
            >Paste your CV, or say what you have done<textarea name="cv" rows="6" required>${cv}</textarea>
          </label>
          <div><button>Find jobs</button></div>
        </form>
        ${
          found &&
          html`<h2>Best matches</h2>
            ${postingList(found.results)}`
        }`;
      response.send(page('Match a CV', body));
    });
}
