// Searches tweets with the engine alone. Usage: npx node dist/example-app/recipes/tweets.js FILE [query]
// FILE has the columns of Sentiment140 and no header: polarity (0, 2 or 4), id, date, topic, user, text.
import { readFile } from 'node:fs/promises';
import { parse } from 'csv-parse/sync';
import { SearchIndex } from 'mikro-orm-searchable/engine';

const MOODS: Record<string, string> = { 0: 'negative', 2: 'neutral', 4: 'positive' };
const [file = 'example-app/recipes/tweets.csv', query = 'trains'] = process.argv.slice(2);

const index = await SearchIndex.open({
  fields: {
    text: { type: 'text', analyzer: 'english', store: true },
    user: { type: 'keyword', store: true },
    mood: { type: 'keyword' },
    date: { type: 'date' },
  },
});
for (const [polarity, id, date, , user, text] of parse(await readFile(file), { bom: true, skip_empty_lines: true })) {
  index.put(id, { text, user, mood: MOODS[polarity], date: new Date(date) });
}

const { total, hits, facets } = index.search(query, { limit: 3, orderBy: { date: 'desc' }, facets: ['mood'] });
console.log(`${total} found: ${facets.mood.map(({ value, count }) => `${count} ${value}`).join(', ')}`);
for (const { stored } of hits) console.log(`@${stored.user}: ${stored.text}`);
await index.close();
