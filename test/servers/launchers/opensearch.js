import { resolve } from 'node:path';
import { javaOptions, mavenArtifacts } from '../support/maven.js';
import { freePort, HOST, launch, serverFolder } from '../support/launching.js';

const VERSION = '2.19.6';
const ARTIFACTS = [
  `org.opensearch:opensearch:${VERSION}`,
  `org.opensearch.plugin:transport-netty4-client:${VERSION}`,
  `org.opensearch.plugin:analysis-common:${VERSION}`,
  'org.apache.logging.log4j:log4j-core:2.25.4',
  'org.locationtech.spatial4j:spatial4j:0.7',
  'org.locationtech.jts:jts-core:1.15.0',
];

/**
 * Starts a cluster that knows only its own nodes. The first alone manages it, since two managers could not outvote
 * the loss of one. `nodes` has the `url` and the `stop` of each.
 */
export async function start({ nodeCount = 1, timed } = {}) {
  const classPath = `${mavenArtifacts('opensearch', ARTIFACTS)}/*`;
  const managerPort = await freePort();
  const nodes = [];
  const stop = () => Promise.all(nodes.map(node => node.stop()));
  for (let i = 0; i < nodeCount; i++) {
    const folder = serverFolder('opensearch');
    const port = await freePort();
    const settings = {
      'path.home': folder.path,
      'cluster.name': `searchable-${managerPort}`,
      'node.name': `node-${i}`,
      'node.roles': i === 0 ? 'cluster_manager,data' : 'data',
      'network.host': HOST,
      'http.port': port,
      'transport.port': i === 0 ? managerPort : await freePort(),
      'discovery.seed_hosts': `${HOST}:${managerPort}`,
      'cluster.initial_cluster_manager_nodes': 'node-0',
      'cluster.routing.allocation.disk.threshold_enabled': false,
    };
    const program = resolve('test/servers/launchers/opensearch.java');
    const args = [...javaOptions({ timed }), '-cp', classPath, program];
    args.push(...Object.entries(settings).map(setting => setting.join('=')));
    const end = await launch('java', args, output => output.includes('node started')).catch(async error => {
      folder.remove();
      await stop();
      throw error;
    });
    nodes.push({ url: `http://${HOST}:${port}`, stop: () => end('SIGKILL').then(folder.remove) });
  }
  await fetch(`${nodes[0].url}/_cluster/health?wait_for_nodes=${nodeCount}&wait_for_status=green&timeout=60s`);
  return { url: nodes[0].url, nodes, stop };
}
