// Runs a Java source file against real Lucene. Tests and benchmarks share it.
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { mavenArtifacts } from '../support/maven.js';

export const LUCENE_VERSION = '10.3.1';
const LEAST_JAVA = 21;
const MODULES = ['core', 'analysis-common', 'queries', 'queryparser', 'memory'];
const JDK_FOLDERS = ['/usr/lib/jvm', '/usr/java', '/opt/java', '/Library/Java/JavaVirtualMachines'];

function javaVersion(home) {
  if (!existsSync(join(home, 'bin/javac')) || !existsSync(join(home, 'release'))) return 0;
  return Number(/^JAVA_VERSION="(\d+)/m.exec(readFileSync(join(home, 'release'), 'utf8'))?.[1] ?? 0);
}

/** The home of a JDK that is new enough: `JAVA_HOME`, the one on the path, or one in a usual folder. */
export function findJdk() {
  const onPath = (process.env.PATH ?? '').split(delimiter).map(folder => join(folder, 'javac'));
  const installed = JDK_FOLDERS.filter(existsSync).flatMap(folder =>
    readdirSync(folder).map(name => join(folder, name)),
  );
  const home = [
    process.env.JAVA_HOME,
    ...onPath.filter(existsSync).map(javac => dirname(dirname(realpathSync(javac)))),
    ...installed.flatMap(folder => [folder, join(folder, 'Contents/Home')]),
  ].find(candidate => candidate && javaVersion(candidate) >= LEAST_JAVA);
  if (!home)
    throw new Error(`Lucene ${LUCENE_VERSION} needs JDK ${LEAST_JAVA} or later. Install one, or set JAVA_HOME.`);
  return home;
}

/** Lucene's class path. Maven fetches the jars into .cache the first time. */
export function luceneClassPath() {
  const artifacts = MODULES.map(name => `org.apache.lucene:lucene-${name}:${LUCENE_VERSION}`);
  return join(mavenArtifacts('lucene', artifacts), '*');
}

/** Runs the program in the file `source`, with `input` as its standard input, and returns what it prints. */
export function runWithLucene(source, { args = [], input = '', javaOptions = [] } = {}) {
  const options = ['--enable-native-access=ALL-UNNAMED', ...javaOptions, '--class-path', luceneClassPath()];
  return execFileSync(join(findJdk(), 'bin/java'), [...options, source, ...args], {
    input,
    encoding: 'utf8',
    maxBuffer: 1 << 30,
    stdio: 'pipe',
  });
}
