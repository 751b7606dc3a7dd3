import type { IndexSchema } from '../../engine/IndexSchema.js';
import { isMissingIndex, type ServerErrors } from '../remote/errors.js';
import type { Connection } from '../remote/options.js';
import type { Call, Refusal, Selected, Selection, Server, Write } from '../remote/Server.js';
import { configSet, VERSION } from './configSet.js';
import { readSelected, selectBody, type SelectReply } from './selecting.js';
import type { SolrClient, SolrRequest } from './SolrClient.js';

interface UpdateReply {
  responseHeader: { errors?: { id: string; message: string }[] };
}

/** Solr gives no status for a single write. Whatever does not blame the document is tried again. */
const STATUSES: readonly (readonly [RegExp, number])[] = [
  [/version is not high enough/, 409],
  [/possible analysis error|immense term|too large|Error adding field|\[doc=/, 400],
];

/** The dialect of SolrCloud. Each collection has a config set of the same name. */
export class SolrServer implements Server {
  private readonly errors: ServerErrors;
  private readonly layout: { numShards: number; replicationFactor: number };

  constructor(
    private readonly client: SolrClient,
    { errors, shards, replicas = 0 }: Connection,
  ) {
    this.errors = errors;
    this.layout = { numShards: shards, replicationFactor: replicas + 1 };
  }

  async create(name: string, schema: IndexSchema, call: Call): Promise<void> {
    for (const [filePath, body] of Object.entries(configSet(schema))) {
      const params = { action: 'UPLOAD', name, filePath, overwrite: true };
      await this.client.request({ path: 'admin/configs', params, body, type: 'application/octet-stream' }, call);
    }
    await this.manage(
      { action: 'CREATE', name, 'collection.configName': name, ...this.layout, waitForFinalState: true },
      call,
    );
  }

  async drop(name: string, call: Call): Promise<void> {
    // A collection cannot be deleted while an alias names it.
    const { aliases = {} } = await this.manage<{ aliases?: Record<string, string> }>({ action: 'LISTALIASES' }, call);
    for (const alias in aliases)
      if (aliases[alias] === name) await this.manage({ action: 'DELETEALIAS', name: alias }, call);
    const request = { path: 'admin/collections', params: { action: 'DELETE', name }, collection: name };
    await this.client.request(request, call).catch((error: unknown) => {
      if (!isMissingIndex(error)) throw error;
    });
    if (!(await this.list(name, call)).includes(name)) return;
    await this.client.request({ path: 'admin/configs', params: { action: 'DELETE', name } }, call);
  }

  /** By their config sets, which are made first and deleted last. */
  async list(prefix: string, call: Call): Promise<string[]> {
    const request = { path: 'admin/configs', params: { action: 'LIST' } };
    return (await this.client.request<{ configSets: string[] }>(request, call)).configSets.filter(name =>
      name.startsWith(prefix),
    );
  }

  async point(alias: string, index: string, call: Call): Promise<void> {
    await this.manage({ action: 'CREATEALIAS', name: alias, collections: index }, call);
  }

  /** A delete leaves a document with only its id and its version, which keeps a late write out. */
  async write(index: string, writes: readonly Write[], version: number, call: Call): Promise<Refusal[]> {
    const documents = writes.map(
      ({ id, json }) => `{"id":"${id}","${VERSION}":${version}${json ? `,${json.slice(1)}` : '}'}`,
    );
    const { errors } = (await this.update(index, {}, `[${documents.join()}]`, call)).responseHeader;
    if (!errors) throw this.errors.partial('no list of failed writes');
    const refusals = errors.map(({ id, message }) => {
      const at = writes.findIndex(write => write.id === id);
      if (at < 0) throw this.errors.partial(message);
      return { at, status: STATUSES.find(([pattern]) => pattern.test(message))?.[1] ?? 503, reason: message };
    });
    // Solr also refuses an equal version: a write that arrived, and was repeated when its node failed to answer.
    const conflicts = refusals.filter(({ status }) => status === 409).map(({ at }) => writes[at].id);
    const versions = conflicts.length > 0 ? await this.versions(index, conflicts, call) : undefined;
    return refusals.filter(({ at }) => versions?.get(writes[at].id) !== version);
  }

  async refresh(index: string, call: Call): Promise<void> {
    await this.update(index, { commit: true, softCommit: true }, '[]', call);
  }

  async optimize(index: string, call: Call): Promise<void> {
    await this.update(index, { optimize: true, maxSegments: 1 }, '[]', call);
  }

  async bytes(index: string, call: Call): Promise<number> {
    type Shard = { leader?: { segInfos?: { info?: { core?: { sizeInGB?: number } } } } };
    const params = { action: 'COLSTATUS', collection: index, coreInfo: true };
    const status = await this.manage<Record<string, { shards?: Record<string, Shard> } | undefined>>(params, call);
    const sizes = Object.values(status[index]?.shards ?? {}).map(
      shard => shard.leader?.segInfos?.info?.core?.sizeInGB ?? 0,
    );
    return Math.round(sizes.reduce((sum, size) => sum + size, 0) * 2 ** 30);
  }

  async select(index: string, selection: Selection, call: Call): Promise<Selected> {
    const body = JSON.stringify(selectBody(selection, this.errors));
    // Solr would otherwise replace ${…} in a user's term. Pages come from the same copies, so that scores repeat.
    const params = { expandMacros: false, 'shards.preference': 'replica.base:stable' };
    const reply = await this.client.request<SelectReply>(
      { path: `${index}/select`, params, body, collection: index },
      call,
    );
    const { partialResults, zkConnected } = reply.responseHeader;
    if (zkConnected === false) throw this.errors.partial('it has lost ZooKeeper');
    if (!reply.response && !partialResults) throw this.errors.partial('no hits');
    return readSelected(selection, { response: { numFound: 0, docs: [] }, ...reply });
  }

  /** Includes writes that are not searchable yet. */
  private async versions(index: string, ids: readonly string[], call: Call): Promise<Map<string, number>> {
    type Reply = { response: { docs: { id: string; [VERSION]: number }[] } };
    const body = JSON.stringify({ params: { ids: ids.join(), fl: `id,${VERSION}`, omitHeader: false } });
    const { response } = await this.client.request<Reply>({ path: `${index}/get`, body, collection: index }, call);
    return new Map(response.docs.map(document => [document.id, document[VERSION]]));
  }

  private update(index: string, params: SolrRequest['params'], body: string, call: Call): Promise<UpdateReply> {
    return this.client.request({ path: `${index}/update`, params, body, collection: index }, call);
  }

  private manage<Result>(params: SolrRequest['params'], call: Call): Promise<Result> {
    return this.client.request({ path: 'admin/collections', params }, call);
  }
}
