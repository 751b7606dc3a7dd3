import { fileURLToPath, pathToFileURL } from 'node:url';
import type { MikroORM } from '@mikro-orm/core';
import { cliErrors, NoProject } from '../errors.js';
import { findConfig, isTypeScript } from './findConfig.js';
import { readProject, type Project } from './project.js';

type Config = Record<string, unknown>;

/** Version 6 reads MIKRO_ORM_ variables from `.env` before it loads the configuration; version 7 does not. */
type Version6 = { ConfigurationLoader?: { registerDotenv?(options: object): void } };

export async function openOrm(paths: string[] | undefined, context: string | undefined): Promise<MikroORM> {
  const core = await loadOrm();
  (core as Version6).ConfigurationLoader?.registerDotenv?.({});
  const project = readProject();
  const path = await findConfig(project, paths);
  const importFile = importerFor(project, path);
  const exported = await defaultExport(await importFile(pathToFileURL(path).href));
  const config = await pickContext(exported, context ?? process.env.MIKRO_ORM_CONTEXT_NAME ?? 'default', path);
  // Entities that are found by folder must be the very classes that the configuration imports.
  (globalThis as Config).dynamicImportProvider ??= config.dynamicImportProvider ?? importFile;
  return core.MikroORM.init({
    preferTs: isTypeScript(path),
    dynamicImportProvider: importFile,
    ...config,
    preferEnvVars: true,
    // Standard output is for the result alone.
    debug: false,
    logger: (message: string) => console.error(message),
  });
}

/** Late, since help and the built-in analyzers need no ORM. */
function loadOrm() {
  return import('@mikro-orm/core').catch((error: NodeJS.ErrnoException) => {
    throw error.code === 'ERR_MODULE_NOT_FOUND' ? NoProject.noOrm() : error;
  });
}

/** TypeScript in a CommonJS project is required, since some loaders hook nothing else. */
function importerFor({ isEsm, require }: Project, path: string): (id: string) => Promise<unknown> {
  const requires = path.endsWith('.cts') || (path.endsWith('.ts') && !isEsm);
  return async id => (requires ? require(id.startsWith('file:') ? fileURLToPath(id) : id) : import(id)) as unknown;
}

/** Compiled CommonJS, when it is imported, has its default export one level further down. */
async function defaultExport(module: unknown): Promise<unknown> {
  const inner: unknown = await (module as Config | undefined)?.default;
  return inner === undefined ? module : defaultExport(inner);
}

/** A file exports a configuration, a function from a context's name to one, or a list of both. */
async function pickContext(exported: unknown, context: string, path: string): Promise<Config> {
  const candidates: unknown[] = [exported].flat();
  const fits = (value: unknown, unnamed: string): value is Config =>
    typeof value === 'object' && value !== null && ((value as Config).contextName ?? unnamed) === context;
  const named = candidates.filter(candidate => fits(candidate, 'default'));
  if (named.length === 1) return named[0];
  for (const factory of named.length === 0 ? candidates : []) {
    const made = typeof factory === 'function' && (await (factory as (context: string) => unknown)(context));
    if (fits(made, context)) return made;
  }
  throw cliErrors.noContext(path, context, named.length);
}
