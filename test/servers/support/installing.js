import { execFileSync } from 'node:child_process';
import { mkdirSync, readlinkSync, rmSync, symlinkSync } from 'node:fs';
import { resolve } from 'node:path';

export const isRoot = process.getuid?.() === 0;

function isHeld(lock) {
  try {
    return process.kill(Number(readlinkSync(lock)), 0);
  } catch (error) {
    return error.code === 'EPERM';
  }
}

/** Runs `work` while no other test file runs any with that `tool`: two installs at once would spoil each other. */
export function inTurn(tool, work) {
  mkdirSync('.cache', { recursive: true });
  const lock = resolve('.cache', `${tool}.lock`);
  for (;;) {
    try {
      symlinkSync(String(process.pid), lock);
      break;
    } catch (error) {
      if (error.code !== 'EEXIST') throw error;
      if (isHeld(lock)) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 200);
      else rmSync(lock, { force: true });
    }
  }
  try {
    return work();
  } finally {
    rmSync(lock, { force: true });
  }
}

/** Installs Debian's packages unless `isThere()`. */
export function needDebianPackages(isThere, ...names) {
  const aptGet = (...args) => {
    const command = [...(isRoot ? [] : ['sudo']), 'env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq', ...args];
    execFileSync(command[0], command.slice(1), { stdio: ['ignore', 'ignore', 'inherit'] });
  };
  inTurn('apt', () => {
    if (isThere()) return;
    aptGet('update');
    aptGet('install', '-y', '--no-install-recommends', '-o', 'DPkg::Lock::Timeout=300', ...names);
  });
}
