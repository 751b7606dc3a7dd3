// Routes messages by stored queries, with no database. Usage: npx node dist/example-app/recipes/routing.js [message...]
import { MemoryIndex, Percolator } from 'mikro-orm-searchable/engine';

const ROUTES = {
  billing: 'invoice refund "charged twice"',
  operations: '+(disk memory) +(full leak) -staging',
  security: 'password phish*',
};
const SAMPLES = [
  'Disk almost full on node 7',
  'Staging disk full',
  'Phishing mail with fake invoices, asking for refunds',
];

// A percolator finds the queries that a message matches, without trying each.
const percolator = new Percolator({ fields: { body: { type: 'text', analyzer: 'english' } } });
for (const [team, query] of Object.entries(ROUTES)) percolator.add(team, query);

// A memory index scores one message against any query.
const message = new MemoryIndex();
const scoreOf = (team: string) => message.search(ROUTES[team as keyof typeof ROUTES]);

for (const body of process.argv.length > 2 ? process.argv.slice(2) : SAMPLES) {
  message.reset();
  message.addField('body', body, 'english');
  const teams = percolator.match({ body }).sort((a, b) => scoreOf(b) - scoreOf(a));
  console.log(`${body} -> ${teams.join(', ') || 'nobody'}`);
}
