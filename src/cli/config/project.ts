import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/** The "mikro-orm" key of package.json. `useTsNode` is version 6's name for `preferTs`. */
interface Settings {
  configPaths?: string[];
  preferTs?: boolean;
  useTsNode?: boolean;
  tsLoader?: string;
  tsConfigPath?: string;
}

/** The package around the working directory, with the environment's overrides applied. */
export interface Project extends Omit<Settings, 'useTsNode'> {
  isEsm: boolean;
  require: NodeJS.Require;
}

export function readProject(): Project {
  const { env } = process;
  const { type, 'mikro-orm': settings = {} } = nearestPackage(process.cwd());
  const preferTs = env.MIKRO_ORM_CLI_PREFER_TS ?? env.MIKRO_ORM_CLI_USE_TS_NODE;
  return {
    isEsm: type === 'module',
    require: createRequire(join(process.cwd(), 'package.json')),
    configPaths: settings.configPaths,
    preferTs: preferTs === undefined ? (settings.preferTs ?? settings.useTsNode) : /^(true|t|1)$/i.test(preferTs),
    tsLoader: env.MIKRO_ORM_CLI_TS_LOADER ?? settings.tsLoader,
    tsConfigPath: env.MIKRO_ORM_CLI_TS_CONFIG_PATH ?? settings.tsConfigPath,
  };
}

function nearestPackage(folder: string): { type?: string; 'mikro-orm'?: Settings } {
  const file = join(folder, 'package.json');
  if (existsSync(file)) return JSON.parse(readFileSync(file, 'utf8').replace(/^\uFEFF/, '')) as object;
  return dirname(folder) === folder ? {} : nearestPackage(dirname(folder));
}
