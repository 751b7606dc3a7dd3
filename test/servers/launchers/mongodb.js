import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { inTurn } from '../support/installing.js';
import { acceptsConnections, freePort, HOST, launch, serverFolder } from '../support/launching.js';

const SOURCE = fileURLToPath(new URL('ferretdb', import.meta.url));
const PROGRAM = fileURLToPath(new URL('../../../.cache/ferretdb/ferretdb', import.meta.url));

/** FerretDB, which speaks MongoDB's protocol. Building it needs Go. */
export async function start() {
  const env = { ...process.env, CGO_ENABLED: '0' };
  inTurn('go', () => existsSync(PROGRAM) || execFileSync('go', ['build', '-o', PROGRAM, '.'], { cwd: SOURCE, env }));
  const folder = serverFolder('ferretdb');
  const port = await freePort();
  const end = await launch(PROGRAM, [`${HOST}:${port}`, folder.path], () => acceptsConnections(port));
  return {
    url: `mongodb://${HOST}:${port}`,
    async stop() {
      await end('SIGKILL');
      folder.remove();
    },
  };
}
