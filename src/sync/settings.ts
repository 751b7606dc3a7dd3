import type { AnalyzerOption } from '../analysis/definitions.js';
import type { NamedAnalyzers } from '../analysis/registry.js';
import type { Backend, RemoteBackend } from '../backends/remote/RemoteBackend.js';
import { checkOptionNames, errors, type SearchError } from '../errors.js';
import type { Storage } from '../storage/Storage.js';
import { databaseStorage, type DatabaseStorage } from './database/databaseStorage.js';

/** Options of `SearchExtension.configure`. */
export interface SearchExtensionOptions {
  /** Where indexes are kept. Default: `databaseStorage()`. */
  storage?: Storage | DatabaseStorage;
  /** A cluster that holds the indexes in place of `storage`, such as `opensearch({ url })`. Default: none. */
  backend?: Backend;
  /** The analyzer of entities and fields that name none. Default: `'standard'`. */
  analyzer?: AnalyzerOption;
  /** Custom analyzers, by name. */
  analyzers?: NamedAnalyzers;
  /** Database triggers also catch the writes that bypass the unit of work. Default: `false`. */
  triggers?: boolean;
  /** `'strong'`, the default: a search sees every write committed before it began. `'eventual'` polls instead. */
  consistency?: 'strong' | 'eventual';
  /** Milliseconds between two looks at the journal, where it is polled. Default: 1000. */
  pollInterval?: number;
  /** For a process that never searches: it journals its writes, and keeps no index in memory. Default: `false`. */
  writeOnly?: boolean;
  /** Milliseconds for which the journal waits for an index that no process keeps up. Default: 600,000. */
  expireAfter?: number;
  /** Told of every background failure. Default: the ORM's logger. */
  onError?: (error: SearchError) => unknown;
}

export type SyncSettings = Required<Omit<SearchExtensionOptions, 'onError' | 'backend'>> &
  Pick<SearchExtensionOptions, 'onError'> & { backend?: RemoteBackend };

const isObject = (value: unknown) => typeof value === 'object' && value !== null;
const isBoolean = (value: unknown) => typeof value === 'boolean';
const isDuration = (value: unknown) => typeof value === 'number' && value >= 1 && value < 2 ** 31;

const RULES: Record<keyof SearchExtensionOptions, [expected: string, holds: (value: unknown) => boolean]> = {
  storage: [
    'the result of a storage function, such as memoryStorage()',
    value => isObject(value) && 'location' in value,
  ],
  backend: ['the result of opensearch(), elasticsearch() or solr()', value => isObject(value) && 'cluster' in value],
  analyzer: [
    "an analyzer's name or definition",
    value => ['string', 'function'].includes(typeof value) || isObject(value),
  ],
  analyzers: ['an object of analyzers by name', isObject],
  triggers: ['true or false', isBoolean],
  consistency: ["'strong' or 'eventual'", value => value === 'strong' || value === 'eventual'],
  pollInterval: ['a positive number of milliseconds', isDuration],
  writeOnly: ['true or false', isBoolean],
  expireAfter: ['a positive number of milliseconds', isDuration],
  onError: ['a function', value => typeof value === 'function'],
};

/** Checks the options and fills in the defaults. */
export function toSettings(options: SearchExtensionOptions): SyncSettings {
  checkOptionNames(options, Object.keys(RULES));
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  for (const [option, value] of given) {
    const [expected, holds] = RULES[option as keyof SearchExtensionOptions];
    // An address in place of a back end may hold credentials.
    if (!holds(value)) throw errors.invalidOption(option, expected, option === 'backend' ? {} : value);
  }
  if (options.backend && options.storage)
    throw errors.invalidOption('storage', "left out beside 'backend'", options.storage);
  return {
    storage: databaseStorage(),
    analyzer: 'standard',
    analyzers: {},
    triggers: false,
    consistency: 'strong',
    pollInterval: 1000,
    writeOnly: false,
    expireAfter: 600_000,
    ...Object.fromEntries(given),
  };
}
