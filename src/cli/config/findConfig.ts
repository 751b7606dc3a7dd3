import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { cliErrors, NoProject } from '../errors.js';
import type { Project } from './project.js';
import { registerTypeScript } from './typeScript.js';

export const isTypeScript = (path: string) => /\.[cm]?ts$/.test(path);

/** The first configuration file that exists and can be loaded, in the order of MikroORM's command line. */
export async function findConfig(project: Project, given: string[] | undefined): Promise<string> {
  const paths = given ?? usualPaths(project);
  const existing = paths.map(path => resolve(path)).filter(path => existsSync(path));
  if (existing.length === 0) throw NoProject.noConfig(paths);
  const [first] = existing;
  if (!isTypeScript(first) || (await registerTypeScript(project))) return first;
  const compiled = existing.find(path => !isTypeScript(path));
  // Node's own support for TypeScript is the last resort, since it knows no decorators.
  if (compiled === undefined && !process.features.typescript) throw cliErrors.noLoader(first);
  return compiled ?? first;
}

function usualPaths({ configPaths = [], preferTs }: Project): string[] {
  const built = ['dist', 'build'].find(folder => existsSync(folder)) ?? 'src';
  const defaults = [
    'src/mikro-orm.config.ts',
    'mikro-orm.config.ts',
    `${built}/mikro-orm.config.js`,
    'mikro-orm.config.js',
  ];
  const paths = [...configPaths, ...defaults].filter(path => preferTs !== false || !isTypeScript(path));
  const named = process.env.MIKRO_ORM_CLI_CONFIG;
  return named ? [named, ...paths] : paths;
}
