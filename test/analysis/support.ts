import { analyze } from '../../src/analysis/index.js';
import { SearchIndex } from '../../src/engine/index.js';

export const terms = (text, analyzer?, options?) => analyze(text, analyzer, options).map(token => token.term);

/** Tokens as `term@position`, with `+length` where they cover several positions. */
export const layout = (text, analyzer?, options?) =>
  analyze(text, analyzer, options)
    .map(({ term, position, positionLength }) => `${term}@${position}${positionLength > 1 ? `+${positionLength}` : ''}`)
    .join(' ');

/** The piece of the text that each token points at. */
export const sources = (text, analyzer?) => analyze(text, analyzer).map(({ start, end }) => text.slice(start, end));

/** Indexes texts, and returns a search that answers with the matching texts, best first. */
export async function searcher(texts, analyzer?) {
  const index = await SearchIndex.open({ fields: { body: { type: 'text', analyzer } } });
  texts.forEach((body, key) => index.put(String(key), { body }));
  return (query, options = {}) => index.search(query, { limit: 100, ...options }).hits.map(hit => texts[hit.key]);
}
