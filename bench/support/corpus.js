import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { gunzipSync } from 'node:zlib';

const DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const DICTIONARIES = 'usr/share/dictd';
export const QUERY_FILE = resolve(process.env.TEST_DATA ?? '../shared/data', 'bench/gcide-queries.tsv');

/** The folder with Debian's dict-gcide: the installed one, or else a copy unpacked under .cache. */
function findDictionary() {
  const cache = resolve('.cache/gcide');
  const found = ['/', cache].map(root => join(root, DICTIONARIES)).find(dir => existsSync(join(dir, 'gcide.index')));
  if (found) return found;
  mkdirSync(cache, { recursive: true });
  const run = (...command) => execFileSync(command[0], command.slice(1), { cwd: cache, stdio: 'inherit' });
  if (process.getuid?.() === 0) run('apt-get', 'update', '-qq');
  run('apt-get', 'download', '-qq', 'dict-gcide');
  run(
    'dpkg-deb',
    '--extract',
    readdirSync(cache).find(file => file.endsWith('.deb')),
    '.',
  );
  return join(cache, DICTIONARIES);
}

/** The texts of the 126,236 entries of GCIDE. */
export function loadGcide() {
  const folder = findDictionary();
  const text = gunzipSync(readFileSync(join(folder, 'gcide.dict.dz')));
  const number = digits => [...digits].reduce((value, digit) => value * 64 + DIGITS.indexOf(digit), 0);
  const entries = new Map();
  for (const line of readFileSync(join(folder, 'gcide.index'), 'utf8').split('\n')) {
    const [headword, offset, length] = line.split('\t');
    if (length && !headword.startsWith('00-')) entries.set(`${offset} ${length}`, [number(offset), number(length)]);
  }
  return [...entries.values()].map(([offset, length]) => {
    const collapsed = text.toString('utf8', offset, offset + length).replace(/\s+/g, ' ');
    return Buffer.from(collapsed.trim()).toString(); // One flat string, as a database or a file would give.
  });
}

/** The words of the benchmark's queries, by class: term, and, or, phrase, prefix and fuzzy. */
export function loadQueries() {
  const queries = {};
  for (const line of readFileSync(QUERY_FILE, 'utf8').trim().split('\n')) {
    const [kind, words] = line.split('\t');
    (queries[kind] ??= []).push(words.split(' '));
  }
  return queries;
}
