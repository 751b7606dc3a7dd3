import { resolve } from 'node:path';
import { javaOptions, mavenArtifacts } from '../support/maven.js';
import { freePort, HOST, launch, serverFolder } from '../support/launching.js';

const ARTIFACTS = ['org.apache.solr:solr-core:9.10.1', 'org.apache.solr:solr-test-framework:9.10.1'];
const PROPERTIES = [
  '-Dzookeeper.4lw.commands.whitelist=*',
  '-Dzookeeper.forceSync=no',
  '-Dzookeeper.admin.enableServer=false',
  '-DpkiHandlerPrivateKeyPath=',
  '-DpkiHandlerPublicKeyPath=',
];

export async function start({ timed } = {}) {
  const classPath = `${mavenArtifacts('solr', ARTIFACTS)}/*`;
  const folder = serverFolder('solr');
  const port = await freePort();
  const program = resolve('test/servers/launchers/solr.java');
  const args = [...javaOptions({ timed }), ...PROPERTIES, '-cp', classPath, program, folder.path, port];
  const end = await launch('java', args, output => output.includes('cloud started'), { cwd: folder.path }).catch(
    error => {
      folder.remove();
      throw error;
    },
  );
  return { url: `http://${HOST}:${port}/solr`, stop: () => end('SIGKILL').then(folder.remove) };
}
