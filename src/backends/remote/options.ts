import { checkOptionNames } from '../../errors.js';
import { invalidSetting, ServerErrors } from './errors.js';

/** Options of every remote back end. */
export interface RemoteOptions {
  /** The server's address, or those of several nodes of one cluster. It may hold a user and a password. */
  url?: string | readonly string[];
  auth?: { username: string; password: string } | { apiKey: string } | { bearer: string };
  /** As in `tls.connect`. */
  tls?: {
    ca?: string | Uint8Array | (string | Uint8Array)[];
    cert?: string | Uint8Array;
    key?: string | Uint8Array;
    passphrase?: string;
    servername?: string;
    rejectUnauthorized?: boolean;
  };
  /** Starts the name of every index. Default: `'search-'`. */
  prefix?: string;
  /** For each new index. Default: 1. */
  shards?: number;
  /** Copies of each shard besides the first. Default: one on OpenSearch and Elasticsearch if a node can take it. */
  replicas?: number;
  /** Milliseconds to wait for an answer. Builds, long backlogs and upkeep wait six times as long. Default: 10,000. */
  requestTimeout?: number;
}

/** Checked options. Keep it out of any property, where a log of the configuration would find it. */
export interface Connection extends Pick<RemoteOptions, 'tls' | 'replicas'> {
  /** Without credentials, and without a slash at the end. */
  readonly urls: readonly string[];
  readonly headers: Readonly<Record<string, string>>;
  readonly prefix: string;
  readonly shards: number;
  readonly requestTimeout: number;
  readonly errors: ServerErrors;
}

const OPTIONS = ['url', 'auth', 'tls', 'prefix', 'shards', 'replicas', 'requestTimeout'];
const AUTH = '{ username, password }, { apiKey } or { bearer }, with strings';

/** `own` names the one option that is the product's own. */
export function toConnection(product: string, options: RemoteOptions, own: 'client' | 'fetch'): Connection {
  if (typeof options !== 'object' || options === null) throw invalidSetting('options', 'an object such as { url }');
  checkOptionNames(options, [...OPTIONS, own]);
  const { url, tls, prefix = 'search-', shards = 1, replicas, requestTimeout = 10_000 } = options;
  const hasClient = (options as { client?: unknown }).client !== undefined;
  if (hasClient && (url ?? options.auth ?? tls) !== undefined) {
    throw invalidSetting('client', "given without 'url', 'auth' and 'tls', which the client has itself");
  }
  const urls = hasClient ? [] : [url].flat().map(toUrl);
  if (!hasClient && urls.length === 0) throw invalidSetting('url', 'at least one address');
  if (typeof prefix !== 'string' || !/^([a-z\d][a-z\d_-]{0,63})?$/.test(prefix)) {
    throw invalidSetting('prefix', "up to 64 small letters, digits, '-' and '_', with a letter or a digit first");
  }
  if (tls !== undefined && (typeof tls !== 'object' || tls === null)) throw invalidSetting('tls', 'an object');
  checkWhole('shards', shards, 1);
  checkWhole('replicas', replicas ?? 0, 0);
  checkWhole('requestTimeout', requestTimeout, 1);

  const withUser = urls.find(({ username, password }) => username || password);
  const auth =
    options.auth ?? (withUser && { username: decode(withUser.username), password: decode(withUser.password) });
  const header = auth === undefined ? undefined : authorization(auth);
  const secrets = [...(header ?? []).slice(1), withUser?.password ?? '', tls?.passphrase ?? ''];
  const addresses = urls.map(({ origin, pathname }) => origin + pathname.replace(/\/+$/, ''));
  return {
    urls: addresses,
    headers: header ? { authorization: `${header[0]} ${header[1]}` } : {},
    errors: new ServerErrors(product, addresses.join(', '), secrets),
    tls,
    prefix,
    shards,
    replicas,
    requestTimeout,
  };
}

function toUrl(text: unknown): URL {
  const url = typeof text === 'string' && URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^https?:$/.test(url.protocol))
    throw invalidSetting('url', 'an address that starts with http:// or https://');
  return url;
}

function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** The header's scheme and token, and any other secret. */
function authorization(auth: object): [scheme: string, token: string, ...secrets: string[]] {
  const { username, password, apiKey, bearer } = (auth ?? {}) as Record<string, unknown>;
  if (typeof username === 'string' && typeof password === 'string') {
    return ['Basic', Buffer.from(`${username}:${password}`).toString('base64'), password];
  }
  const token = apiKey ?? bearer;
  if (typeof token !== 'string' || !/^[!-~]+$/.test(token)) throw invalidSetting('auth', AUTH);
  return [apiKey === undefined ? 'Bearer' : 'ApiKey', token];
}

function checkWhole(option: string, value: number, least: number): void {
  if (Number.isInteger(value) && value >= least && value < 2 ** 28) return;
  throw invalidSetting(option, `a whole number from ${least} up`);
}
