import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { needDebianPackages } from '../support/installing.js';
import { freePort, HOST, launch, serverFolder, unprivileged } from '../support/launching.js';

const VERSIONS = '/usr/lib/postgresql';
/** Without syncing, a commit still survives a crash of the server, though not one of the machine. */
const SETTINGS = { listen_addresses: HOST, unix_socket_directories: '', fsync: 'off', full_page_writes: 'off' };

function findPrograms() {
  const versions = existsSync(VERSIONS) ? readdirSync(VERSIONS).sort((a, b) => b - a) : [];
  return versions.map(version => join(VERSIONS, version, 'bin')).find(bin => existsSync(join(bin, 'initdb')));
}

/** With `replicaOf`, a read-only standby of that server. */
export async function start({ replicaOf } = {}) {
  needDebianPackages(findPrograms, 'postgresql');
  const programs = findPrograms();
  const folder = serverFolder('postgresql');
  const options = { ...unprivileged, cwd: folder.path };
  const [initialize, ...how] = replicaOf
    ? ['pg_basebackup', '--dbname', replicaOf.url, '--write-recovery-conf', '--checkpoint=fast']
    : ['initdb', '--username=postgres', '--auth=trust', '--encoding=UTF8', '--locale=C.UTF-8'];
  execFileSync(join(programs, initialize), ['-D', 'data', '--no-sync', ...how], options);

  const port = await freePort();
  const args = ['-D', 'data', ...Object.entries({ ...SETTINGS, port }).map(([name, value]) => `--${name}=${value}`)];
  const run = () => launch(join(programs, 'postgres'), args, output => output.includes('ready to accept'), options);
  // SIGQUIT ends the server as a crash would: no checkpoint, and no word to clients.
  let end = await run();
  return {
    url: `postgresql://postgres@${HOST}:${port}`,
    async crashAndRestart() {
      await end('SIGQUIT');
      end = await run();
    },
    async stop() {
      await end('SIGQUIT');
      folder.remove();
    },
  };
}
