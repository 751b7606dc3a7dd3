import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { afterEach } from '@jest/globals';

const running = new Set();
afterEach(() => Promise.all([...running].map(stop => stop())));

/** Starts the built example app on a free port. Rejects with its output if it exits instead. */
export async function startExampleApp(databaseFile, ...args) {
  const env = { ...process.env, PORT: '0', DB_FILE: databaseFile };
  const child = spawn(process.execPath, ['dist/example-app/main.js', ...args], { env });
  const exited = once(child, 'close');
  const stop = async (signal = 'SIGTERM') => {
    running.delete(stop);
    child.kill(signal);
    return (await exited)[0];
  };
  running.add(stop);

  let output = '';
  const url = await new Promise((resolve, reject) => {
    const read = chunk => {
      const listening = /http:\/\/127\.0\.0\.1:\d+/.exec((output += chunk));
      if (listening) resolve(listening[0]);
    };
    child.stdout.on('data', read);
    child.stderr.on('data', read);
    exited.then(([code]) => reject(new Error(`Exit code ${code}: ${output}`)));
  });

  const request = async (method, path, body) => {
    const headers = { accept: 'application/json', 'content-type': 'application/json' };
    const response = await fetch(url + path, { method, headers, body: body && JSON.stringify(body) });
    return { status: response.status, body: response.status === 204 ? undefined : await response.json() };
  };
  const search = async text => (await request('GET', `/search?q=${encodeURIComponent(text)}`)).body;
  return { url, stop, request, search, output: () => output };
}
