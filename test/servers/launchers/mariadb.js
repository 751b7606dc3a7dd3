import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { needDebianPackages } from '../support/installing.js';
import { freePort, HOST, launch, serverFolder, unprivileged } from '../support/launching.js';

const SERVER = '/usr/sbin/mariadbd';
/** Scratch data needs no syncing. */
const SETTINGS = [
  '--character-set-server=utf8mb4',
  '--max-allowed-packet=256M',
  '--debug-no-sync',
  '--innodb-flush-method=nosync',
  '--innodb-flush-log-at-trx-commit=0',
  '--innodb-doublewrite=0',
  '--innodb-file-per-table=0',
  '--innodb-log-file-size=16M',
];

export async function start() {
  // These packages hold the programs, and set up no system service.
  needDebianPackages(() => existsSync(SERVER), 'mariadb-server-core', 'mariadb-client-core');
  const folder = serverFolder('mariadb');
  const options = { ...unprivileged, cwd: folder.path };
  const common = ['--no-defaults', `--datadir=${folder.path}/data`, '--skip-name-resolve', ...SETTINGS];
  execFileSync('mariadb-install-db', [...common, '--auth-root-authentication-method=normal', '--force'], options);

  const port = await freePort();
  const args = [...common, `--bind-address=${HOST}`, `--port=${port}`, `--socket=${folder.path}/socket`];
  const end = await launch(SERVER, args, output => output.includes('ready for connections'), options);
  return {
    url: `mariadb://root@${HOST}:${port}`,
    async stop() {
      await end('SIGKILL');
      folder.remove();
    },
  };
}
