import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, mkdtempSync, rmSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isRoot } from './installing.js';

export const HOST = '127.0.0.1';
const START_TIMEOUT = 180_000;

/** Options for `spawn`: servers refuse to run as root. */
export const unprivileged = isRoot ? { uid: 65534, gid: 65534 } : {};

export async function freePort() {
  const server = createServer().listen(0, HOST);
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise(resolve => server.close(resolve));
  return port;
}

/** An empty folder that an unprivileged server can write to. */
export function serverFolder(name) {
  const path = mkdtempSync(join(tmpdir(), `searchable-${name}-`));
  if (isRoot) chownSync(path, unprivileged.uid, unprivileged.gid);
  return { path, remove: () => rmSync(path, { recursive: true, force: true }) };
}

export function acceptsConnections(port) {
  return new Promise(resolve => {
    const socket = connect(port, HOST, () => socket.end(() => resolve(true)));
    socket.on('error', () => resolve(false)).resume();
  });
}

/** Starts a program and waits until `isReady(output)` holds. Returns the function that ends it with a signal. */
export async function launch(command, args, isReady, options = {}) {
  const child = spawn(command, args, { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
  let output = '';
  let running = true;
  const keep = text => (output = (output + text).slice(-20_000));
  child.stdout.on('data', keep);
  child.stderr.on('data', keep);
  child.on('error', error => keep(error.message));
  const closed = new Promise(resolve => child.on('close', resolve)).then(() => (running = false));
  const stop = async (signal = 'SIGTERM') => {
    child.kill(signal);
    await closed;
  };

  for (const deadline = Date.now() + START_TIMEOUT; !(await isReady(output)); await sleep(50)) {
    if (running && Date.now() < deadline) continue;
    await stop('SIGKILL');
    throw new Error(`${command} did not start:\n${output}`);
  }
  return stop;
}
