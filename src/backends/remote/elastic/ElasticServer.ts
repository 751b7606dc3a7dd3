import type { IndexSchema } from '../../../engine/IndexSchema.js';
import { isMissingIndex, type ServerErrors } from '../errors.js';
import { limited } from '../limited.js';
import type { Connection } from '../options.js';
import type { Call, Refusal, Selected, Selection, Server, Write } from '../Server.js';
import { indexDefinition, WRITE_ALIAS_SUFFIX } from './indexDefinition.js';
import { readSelected, searchBody, type SearchReply } from './selecting.js';

/** What both official clients' `transport.request` take. */
export interface ClientRequest {
  readonly method: string;
  readonly path: string;
  readonly querystring?: Record<string, string | number | boolean>;
  readonly body?: object;
  readonly bulkBody?: string;
}

/** Resolves to the body of a good answer, and rejects with the client's own error. */
type Send = (request: ClientRequest, timeout: number, signal: AbortSignal) => Promise<unknown>;

interface Reason {
  type?: string;
  reason?: string;
  caused_by?: Reason;
  root_cause?: Reason[];
}

interface Shards {
  _shards?: { total: number; successful: number; failed: number; failures?: { reason: Reason }[] };
}

type BulkItem = Record<string, { status: number; error?: Reason }>;

const MISSING = 'index_not_found_exception';

/** The dialect of OpenSearch and Elasticsearch. */
export class ElasticServer implements Server {
  private readonly errors: ServerErrors;
  private readonly layout: Pick<Connection, 'shards' | 'replicas'>;
  private send: Send | undefined;

  constructor(
    private readonly connect: () => Promise<Send>,
    { errors, shards, replicas }: Connection,
  ) {
    this.errors = errors;
    this.layout = { shards, replicas };
  }

  async create(index: string, schema: IndexSchema, call: Call): Promise<void> {
    await this.request(index, { method: 'PUT', path: '', body: indexDefinition(index, schema, this.layout) }, call);
  }

  async drop(index: string, call: Call): Promise<void> {
    await this.request(index, { method: 'DELETE', path: '' }, call).catch((error: unknown) => {
      if (!isMissingIndex(error)) throw error;
    });
  }

  async list(prefix: string, call: Call): Promise<string[]> {
    return Object.keys(await this.request(`${prefix}*`, { method: 'GET', path: '/_alias' }, call));
  }

  async point(alias: string, index: string, call: Call): Promise<void> {
    const aliases = await this.request<Record<string, { aliases: object }>>(
      `${alias}-*`,
      { method: 'GET', path: '/_alias' },
      call,
    );
    const holders = Object.keys(aliases).filter(name => name !== index && alias in aliases[name].aliases);
    const actions = [...holders.map(name => ({ remove: { index: name, alias } })), { add: { index, alias } }];
    await this.request('_aliases', { method: 'POST', path: '', body: { actions } }, call);
  }

  async write(index: string, writes: readonly Write[], version: number, call: Call): Promise<Refusal[]> {
    let bulkBody = '';
    for (const { id, json } of writes) {
      const action = `{"_id":"${id}","version":${version},"version_type":"external_gte"}`;
      bulkBody += json === undefined ? `{"delete":${action}}\n` : `{"index":${action}}\n${json}\n`;
    }
    const querystring = {
      require_alias: true,
      filter_path: 'items.*.status,items.*.error',
      timeout: `${call.timeout}ms`,
    };
    const request = { method: 'POST', path: `${WRITE_ALIAS_SUFFIX}/_bulk`, querystring, bulkBody };
    const { items } = await this.request<{ items?: BulkItem[] }>(index, request, call);
    if (items?.length !== writes.length) throw this.errors.partial(`${items?.length ?? 0} of ${writes.length} writes`);
    return items.flatMap((item, at) => {
      const [{ status, error }] = Object.values(item);
      if (error?.type === MISSING) throw this.errors.missingIndex(index);
      // A delete that finds nothing has status 404 and no error.
      if (error === undefined && (status < 300 || status === 404)) return [];
      const blamesIndex = status === 400 && /index_closed|shard/.test(error?.type ?? '');
      return { at, status: blamesIndex ? 503 : status, reason: describe(error) };
    });
  }

  async refresh(index: string, call: Call): Promise<void> {
    const { _shards: shards } = await this.request<Shards>(index, { method: 'POST', path: '/_refresh' }, call);
    if (shards?.failed !== 0) throw this.errors.partial(describeShards(shards));
  }

  async optimize(index: string, call: Call): Promise<void> {
    await this.request(index, { method: 'POST', path: '/_forcemerge', querystring: { max_num_segments: 1 } }, call);
    await this.refresh(index, call);
  }

  async bytes(index: string, call: Call): Promise<number> {
    type Stats = { _all: { primaries: { store?: { size_in_bytes: number } } } };
    const stats = await this.request<Stats>(index, { method: 'GET', path: '/_stats/store' }, call);
    return stats._all.primaries.store?.size_in_bytes ?? 0;
  }

  async select(index: string, selection: Selection, call: Call): Promise<Selected> {
    // Words weigh the same in every shard, and pages come from the same copies, so that scores repeat.
    const search_type = selection.sort && selection.size > 0 ? 'dfs_query_then_fetch' : 'query_then_fetch';
    const querystring = { search_type, preference: index, allow_partial_search_results: true };
    const request = { method: 'POST', path: '/_search', querystring, body: searchBody(selection) };
    const reply = await this.request<SearchReply & Shards>(index, request, call);
    const { _shards: shards } = reply;
    if (!reply.hits || shards?.failed !== 0 || shards.successful < shards.total) {
      throw this.errors.partial(describeShards(shards));
    }
    return readSelected(selection, reply);
  }

  /** The request's path continues `target`. */
  private async request<Reply extends object>(target: string, request: ClientRequest, call: Call): Promise<Reply> {
    // Loading the client is no fault of the server's, so it has no time limit.
    const send = (this.send ??= await limited({ ...call, timeout: Infinity }, this.errors, this.connect));
    return limited(call, this.errors, async signal => {
      let reply;
      try {
        reply = await send({ ...request, path: `/${target}${request.path}` }, call.timeout, signal);
      } catch (error) {
        const { name, meta } = error as { name?: string; meta?: { statusCode?: number; body?: unknown } };
        if (name === 'TimeoutError') throw this.errors.silent(call.timeout);
        if (name === 'DeserializationError') throw this.errors.partial('broken JSON');
        if (name !== 'ResponseError' || !meta?.statusCode) throw error;
        const problem = (meta.body as { error?: Reason } | undefined)?.error;
        if (isMissing(problem)) throw this.errors.missingIndex(target);
        throw this.errors.status(meta.statusCode, describe(problem ?? meta.body));
      }
      if (typeof reply !== 'object' || reply === null) throw this.errors.partial('no JSON');
      return reply as Reply;
    });
  }
}

/** By the types alone, since a reason may quote the text of a search. */
function isMissing(problem: Reason | undefined): boolean {
  if (!problem) return false;
  return problem.type === MISSING || isMissing(problem.caused_by) || isMissing(problem.root_cause?.[0]);
}

function describe(problem: unknown): string {
  if (typeof problem === 'string') return problem;
  const { type, reason, caused_by: cause, root_cause: roots } = (problem ?? {}) as Reason;
  const deeper = cause ?? (roots?.[0]?.type === type ? undefined : roots?.[0]);
  return [type, reason, deeper && describe(deeper)].filter(Boolean).join(': ') || 'no reason given';
}

function describeShards(shards: Shards['_shards']): string {
  if (!shards) return 'no count of shards';
  return `${shards.successful} of ${shards.total} shards; ${describe(shards.failures?.[0]?.reason)}`;
}
