import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { javaOptions, mavenArtifacts } from '../support/maven.js';
import { freePort, HOST, launch, serverFolder, unprivileged } from '../support/launching.js';

const VERSION = '8.15.5';
const DISTRIBUTION = `org.elasticsearch.distribution.integ-test-zip:elasticsearch:${VERSION}:zip`;
const PLUGIN = {
  name: 'ready-tokens',
  description: 'Two steps of analysis-common',
  version: 1,
  classname: 'ReadyTokens',
  'java.version': 17,
  'elasticsearch.version': VERSION,
};

const lines = (values, separator) =>
  Object.entries(values)
    .map(pair => `${pair.join(separator)}\n`)
    .join('');

export async function start({ timed } = {}) {
  const downloads = mavenArtifacts('elasticsearch', [DISTRIBUTION]);
  const archive = readdirSync(downloads).find(file => file.endsWith('.zip'));
  const folder = serverFolder('elasticsearch');
  const run = (command, ...args) => execFileSync(command, args, { cwd: folder.path, encoding: 'utf8' });
  run('jar', '--extract', '--file', join(downloads, archive));
  const home = join(folder.path, `elasticsearch-${VERSION}`);

  const plugin = join(home, 'plugins', PLUGIN.name);
  mkdirSync(plugin, { recursive: true });
  run(
    'javac',
    '-proc:none',
    '-cp',
    `${home}/lib/*`,
    '-d',
    'classes',
    resolve('test/servers/launchers/elasticsearch/ReadyTokens.java'),
  );
  run('jar', '--create', '--file', join(plugin, 'ready-tokens.jar'), '-C', 'classes', '.');
  writeFileSync(join(plugin, 'plugin-descriptor.properties'), lines(PLUGIN, '='));

  const port = await freePort();
  const settings = {
    'network.host': HOST,
    'http.port': port,
    'transport.port': await freePort(),
    'discovery.type': 'single-node',
    'xpack.security.enabled': false,
    'cluster.routing.allocation.disk.threshold_enabled': false,
  };
  writeFileSync(join(home, 'config/elasticsearch.yml'), lines(settings, ': '));
  run('chmod', '-R', 'u+x', join(home, 'bin'));
  if (unprivileged.uid) run('chown', '-R', `${unprivileged.uid}:${unprivileged.gid}`, '.');
  const javaHome = /java\.home = (.+)/.exec(run('sh', '-c', 'java -XshowSettings:properties -version 2>&1'))[1];
  // Elasticsearch chooses its own collector, and wants a heap of one size.
  const options = javaOptions({ timed }).filter(option => !/GC$|^-Xms/.test(option));
  const env = { PATH: process.env.PATH, ES_JAVA_HOME: javaHome, ES_JAVA_OPTS: `${options.join(' ')} -Xms768m` };
  const isReady = output => /\] started \{/.test(output);
  const end = await launch(join(home, 'bin/elasticsearch'), [], isReady, { ...unprivileged, cwd: home, env });
  // The program is a launcher, which passes SIGTERM on to the server.
  return { url: `http://${HOST}:${port}`, stop: () => end('SIGTERM').then(folder.remove) };
}
