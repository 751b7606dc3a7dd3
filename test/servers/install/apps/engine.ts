// Uses each package that loads on first use, and the worker's script, all of which are found by path.
import { analyze, defineAnalyzer } from 'mikro-orm-searchable/analysis';
import { SearchIndex } from 'mikro-orm-searchable/engine';

const termsOf = (...args: Parameters<typeof analyze>) => analyze(...args).map(({ term }) => term);
const page = defineAnalyzer({ charFilters: ['html'], tokenizer: 'standard' });
const terms = [
  termsOf('las casas', 'spanish'),
  termsOf('ponies', { tokenizer: 'standard', filters: ['porter'] }),
  termsOf('<b>caf&eacute;</b>', page),
];

// A thread that fails leaves the search to the main one, so the right result alone would prove nothing.
const threads = { answered: false, errors: [] as string[] };
process.on('worker', worker => {
  worker.once('message', () => (threads.answered = true)).on('error', error => threads.errors.push(error.message));
});

let state = 1;
const word = () => `w${(state = (state * 48271) % 0x7fffffff) % 300}`;
const text = (length: number) => Array.from({ length }, word).join(' ');

const index = await SearchIndex.open({ fields: { body: { type: 'text', analyzer: 'german' } }, threads: 2 });
for (let key = 0; key < 30_000; key++) index.put(String(key), { body: text(20) });
const heavy = text(300);
const agrees = JSON.stringify(await index.searchAsync(heavy)) === JSON.stringify(index.search(heavy));
console.log(JSON.stringify({ terms, threads, agrees }));
