import { execFileSync } from 'node:child_process';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { condaPrograms } from '../support/conda.js';
import { freePort, HOST, launch, serverFolder } from '../support/launching.js';

const VERSION = '8.4.2';
/** Scratch data needs no syncing. The binary log stays on, as it is by default. */
const SETTINGS = [
  '--sync-binlog=0',
  '--innodb-flush-method=nosync',
  '--innodb-flush-log-at-trx-commit=0',
  '--innodb-doublewrite=OFF',
  '--innodb-file-per-table=OFF',
  '--performance-schema=OFF',
  '--secure-file-priv=NULL',
  '--mysqlx=OFF',
];

export async function start() {
  const program = join(condaPrograms('mysql-server', VERSION), 'mysqld');
  const folder = serverFolder('mysql');
  // Another user might not be allowed into the folder that holds the program.
  const common = ['--no-defaults', `--user=${userInfo().username}`, `--datadir=${folder.path}/data`, ...SETTINGS];
  execFileSync(program, [...common, '--initialize-insecure'], { stdio: 'pipe' });

  const port = await freePort();
  const args = [...common, `--bind-address=${HOST}`, `--port=${port}`, `--socket=${folder.path}/socket`];
  const end = await launch(program, args, output => output.includes('ready for connections'));
  return {
    url: `mysql://root@${HOST}:${port}`,
    async stop() {
      await end('SIGKILL');
      folder.remove();
    },
  };
}
