import { spawnSync } from 'node:child_process';
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { inTurn } from './installing.js';

/** The folder with the programs of a conda-forge package. micromamba fills it once. */
export function condaPrograms(name, version) {
  const prefix = resolve('.cache', 'conda', `${name}-${version}`);
  // The programs hold their own path, so the folder cannot be filled under another name and then moved.
  const finished = join(prefix, 'finished');
  inTurn('conda', () => {
    if (existsSync(finished)) return;
    rmSync(prefix, { recursive: true, force: true });
    const args = ['create', '--quiet', '-y', '-p', prefix, '-c', 'conda-forge', `${name}=${version}`];
    const { error, status } = spawnSync('micromamba', args, { stdio: ['ignore', 2, 2] });
    if (error?.code === 'ENOENT') throw new Error(`Installing ${name} needs micromamba. Put it on the PATH.`);
    if (status !== 0) throw new Error(`micromamba could not install ${name} ${version}.`, { cause: error });
    writeFileSync(finished, '');
  });
  return join(prefix, 'bin');
}
