import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { inTurn } from './installing.js';

const COPY = 'org.apache.maven.plugins:maven-dependency-plugin:3.6.1:copy-dependencies';

/** A folder with these artifacts, each `group:name:version[:type]`, and all that they need. Maven fills it once. */
export function mavenArtifacts(name, artifacts) {
  return inTurn('maven', () => fetchArtifacts(name, artifacts));
}

function fetchArtifacts(name, artifacts) {
  const project = resolve('.cache', name, createHash('sha256').update(artifacts.join()).digest('hex').slice(0, 12));
  const folder = join(project, 'lib');
  if (existsSync(folder)) return folder;
  const dependencies = artifacts.map(coordinates => {
    const [groupId, artifactId, version, type = 'jar'] = coordinates.split(':');
    return element('dependency', { groupId, artifactId, version, type });
  });
  const own = { modelVersion: '4.0.0', groupId: 'local', artifactId: name, version: 1 };
  mkdirSync(project, { recursive: true });
  writeFileSync(join(project, 'pom.xml'), element('project', { ...own, dependencies: dependencies.join('') }));
  const partial = join(project, 'partial');
  rmSync(partial, { recursive: true, force: true });
  execFileSync('mvn', ['--batch-mode', '--quiet', COPY, `-DoutputDirectory=${partial}`], {
    cwd: project,
    stdio: ['ignore', 2, 2],
  });
  renameSync(partial, folder);
  return folder;
}

function element(name, children) {
  const content = Object.entries(children).map(([tag, text]) => `<${tag}>${text}</${tag}>`);
  return `<${name}>${content.join('')}</${name}>`;
}

/** A small heap. A server that lives for a minute gains nothing from the optimizing compiler, unless it is timed. */
export function javaOptions({ timed = false } = {}) {
  return ['-Xms256m', '-Xmx768m', '-XX:+UseSerialGC', ...(timed ? [] : ['-XX:TieredStopAtLevel=1'])];
}
