import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { MikroORM } from '@mikro-orm/mongodb';
import { condaPrograms } from '../support/conda.js';
import { acceptsConnections, freePort, HOST, launch, serverFolder } from '../support/launching.js';

const VERSION = '8.0.23';
const SETTINGS = [`--bind_ip=${HOST}`, '--nounixsocket', '--wiredTigerCacheSizeGB=0.25'];

/** With `replicaSet`, the only member of one, which gives it transactions. */
export async function start({ replicaSet = false } = {}) {
  const program = join(condaPrograms('mongodb', VERSION), 'mongod');
  const folder = serverFolder('mongodb');
  const port = await freePort();
  const args = [...SETTINGS, `--port=${port}`, `--dbpath=${folder.path}`, ...(replicaSet ? ['--replSet=test'] : [])];
  const end = await launch(program, args, () => acceptsConnections(port));
  const server = {
    url: `mongodb://${HOST}:${port}`,
    async stop() {
      await end('SIGKILL');
      folder.remove();
    },
  };
  try {
    if (replicaSet) await becomePrimary(`${HOST}:${port}`);
  } catch (error) {
    await server.stop();
    throw error;
  }
  return server;
}

async function becomePrimary(host) {
  const clientUrl = `mongodb://${host}/?directConnection=true`;
  const orm = await MikroORM.init({ clientUrl, dbName: 'admin', discovery: { warnWhenNoEntities: false } });
  try {
    const admin = orm.em.getConnection().getDb();
    await admin.command({ replSetInitiate: { _id: 'test', members: [{ _id: 0, host }] } });
    while (!(await admin.command({ hello: 1 })).isWritablePrimary) await sleep(50);
  } finally {
    await orm.close();
  }
}
