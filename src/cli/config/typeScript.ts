import { register } from 'node:module';
import { pathToFileURL } from 'node:url';
import type { Project } from './project.js';

interface Tsx {
  register(): unknown;
}

/** The loaders that MikroORM's command line knows, in its order. Each rejects if it is not installed. */
const LOADERS: Record<string, (project: Project) => Promise<unknown>> = {
  oxc: project => load(project, '@oxc-node/core/register'),
  swc: project => load(project, project.isEsm ? '@swc-node/register/esm-register' : '@swc-node/register'),
  async tsx(project) {
    (project.require('tsx/cjs/api') as Tsx).register();
    (await import('tsx/esm/api')).register();
  },
  jiti: project => load(project, 'jiti/register'),
  tsimp: project => load(project, 'tsimp/import'),
  nub: project => load(project, '@nubjs/loader'),
  async 'ts-node'({ isEsm, require }) {
    require('ts-node/register/transpile-only');
    if (isEsm) register(pathToFileURL(require.resolve('ts-node/esm/transpile-only')));
  },
};

/** Returns whether a loader was found. */
export async function registerTypeScript(project: Project): Promise<boolean> {
  if (process.versions.bun || process.versions.deno) return true;
  const { tsConfigPath, tsLoader = 'auto' } = project;
  for (const variable of ['SWC_NODE_PROJECT', 'TSX_TSCONFIG_PATH', 'TSIMP_PROJECT', 'TS_NODE_PROJECT']) {
    if (tsConfigPath) process.env[variable] ??= tsConfigPath;
  }
  for (const [name, start] of Object.entries(LOADERS)) {
    if (tsLoader !== 'auto' && tsLoader !== name) continue;
    try {
      await start(project);
      return true;
    } catch (error) {
      if (tsLoader === name) throw error;
    }
  }
  return false;
}

/** Some loaders can only be imported, and `import` looks from this package. */
async function load(project: Project, name: string): Promise<unknown> {
  return import(name).catch(() => project.require(name) as unknown);
}
