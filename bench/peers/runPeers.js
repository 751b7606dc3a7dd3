// Runs engines on some copies of GCIDE, each in a process of its own, and gathers the JSON that they print.
import { execFileSync } from 'node:child_process';
import { appendFileSync, existsSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { runWithLucene } from '../../test/servers/lucene/lucene.js';
import { loadGcide, QUERY_FILE } from '../support/corpus.js';

export const PEERS = ['lucene', 'tantivy', 'fts5', 'minisearch', 'flexsearch', 'orama'];
const TANTIVY = 'tantivy==0.27.0';
const JAVA_OPTIONS = ['--add-modules=jdk.incubator.vector', '-XX:+UseParallelGC', '-Xms2g'];

function tantivyPackages() {
  const packages = resolve('.cache/tantivy');
  if (!existsSync(join(packages, 'tantivy'))) {
    execFileSync('python3', ['-m', 'pip', 'install', '--quiet', '--target', packages, TANTIVY], { stdio: 'inherit' });
  }
  return packages;
}

function runOne(name, args, timeout) {
  if (name === 'lucene') return runWithLucene('bench/peers/LucenePeer.java', { args, javaOptions: JAVA_OPTIONS });
  const options = { timeout, killSignal: 'SIGKILL', maxBuffer: 1 << 28, stdio: ['ignore', 'pipe', 'inherit'] };
  if (name === 'tantivy') {
    const env = { ...process.env, PYTHONPATH: tantivyPackages() };
    return execFileSync('python3', ['bench/peers/tantivy_peer.py', ...args], { ...options, env });
  }
  const node = ['--expose-gc', '--max-old-space-size=8000', 'bench/peers/run.js', name];
  return execFileSync(process.execPath, [...node, ...args], options);
}

/** By engine. One that does not finish in time is left out. */
export function runPeers(names, copies) {
  const budget = Math.round(80 * Math.sqrt(copies));
  const seconds = Math.round(90 * Math.sqrt(copies));
  const scratch = mkdtempSync(join(tmpdir(), 'searchable-bench-'));
  const corpus = join(scratch, 'corpus.txt');
  const lines = `${loadGcide().join('\n')}\n`;
  const results = {};
  try {
    for (let copy = 0; copy < copies; copy++) appendFileSync(corpus, lines);
    for (const name of names) {
      mkdirSync(join(scratch, name));
      try {
        const args = [corpus, QUERY_FILE, join(scratch, name), String(budget)];
        results[name] = JSON.parse(runOne(name, args, seconds * 1000));
      } catch (error) {
        if (error.code !== 'ETIMEDOUT') throw error;
        console.log(`${name} did not finish in ${seconds} s.\n`);
      }
    }
  } finally {
    rmSync(scratch, { recursive: true });
  }
  return results;
}
