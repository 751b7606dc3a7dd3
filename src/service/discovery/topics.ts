import { wrap, type EntityManager } from '@mikro-orm/core';
import { similarQuery } from '../../engine/concepts/conceptQuery.js';
import { Lexicon } from '../../engine/concepts/Lexicon.js';
import { run } from '../../engine/concepts/steps.js';
import { topicsOf } from '../../engine/concepts/topics.js';
import { corpusFields, type FieldTexts } from '../../engine/words/Corpus.js';
import { checkOptionNames, checkWholeNumber } from '../../errors.js';
import type { Query } from '../../query/Query.js';
import { scopesOf } from '../entityOptions.js';
import { SEARCH_OPTIONS, searchEntities, type AnySearchOptions } from '../searchEntities.js';
import { coordinatorOf } from '../coordinatorOf.js';
import type { SearchResult } from '../types.js';
import { discoveryErrors } from './errors.js';
import { readTexts } from '../texts/readTexts.js';
import { sourceOf, toEntity } from './source.js';
import type { SearchCluster } from './types.js';

/* The methods that find and group entities by what they are about. */

const DEFAULT_CLUSTERED = 100;
const MAX_CLUSTERED = 10_000;
const MAX_CLUSTERS = 100;
const SIMILAR_OPTIONS = SEARCH_OPTIONS.filter(name => name !== 'concept');
const CLUSTER_OPTIONS = [
  ...SEARCH_OPTIONS.filter(name => !['facets', 'facetStats', 'total'].includes(name)),
  'clusters',
];

export async function findSimilar(
  caller: EntityManager,
  source: unknown,
  options: AnySearchOptions,
): Promise<SearchResult<unknown>> {
  checkOptionNames(options, SIMILAR_OPTIONS);
  const entity = toEntity(source);
  if (entity === undefined) throw discoveryErrors.notAnEntity('similar', 'an entity', source);
  const { meta } = searchableOf(caller, entity);
  const schema = options.schema ?? (meta.root.schema === '*' ? wrap(entity, true).getSchema() : undefined);
  // `concept` tells a cursor that the query's weights follow the index.
  return searchEntities(caller, meta.class, '', { ...options, schema, concept: true }, async (corpus, [rows]) => {
    const { key, isVisible, texts } = await sourceOf(rows, entity);
    const query = await run(similarQuery(corpus, new Lexicon(corpus.fields).bagOf(texts), isVisible));
    return { query, except: key === undefined ? undefined : [key] };
  });
}

/** The entity's own class, or else the nearest searchable one that it extends. */
function searchableOf(caller: EntityManager, entity: object) {
  const { catalog } = coordinatorOf(caller);
  const own = catalog.metadataOf(entity.constructor);
  const covering = catalog.searchable.filter(({ mapping }) => mapping.tree.family.includes(own));
  const [nearest] = covering.sort((a, b) => a.mapping.tree.family.length - b.mapping.tree.family.length);
  return (nearest ?? catalog.get(own.class)).mapping;
}

export async function clusterResults(
  caller: EntityManager,
  entities: unknown,
  query: string | Query,
  options: AnySearchOptions & { clusters?: number },
): Promise<SearchCluster<unknown>[]> {
  checkOptionNames(options, CLUSTER_OPTIONS);
  const { clusters, limit = DEFAULT_CLUSTERED, ...others } = options;
  checkWholeNumber('limit', limit, 0, MAX_CLUSTERED);
  if (clusters !== undefined) checkWholeNumber('clusters', clusters, 1, MAX_CLUSTERS);
  const { hits } = await searchEntities(caller, entities, query, { ...others, limit, total: false });

  const scopes = scopesOf(caller.getContext(false), entities, options.schema);
  const documents = hits.map((): FieldTexts => new Map());
  for (const scope of scopes) {
    const { meta, keys } = scope.mapping;
    const own = hits.flatMap((hit, i) =>
      hit.entityName === meta.className ? { i, key: keys.keyOf(keys.partsOfInput(hit.key))! } : [],
    );
    const texts = await readTexts(
      scope,
      own.map(({ key }) => key),
    );
    for (const { i, key } of own) documents[i] = texts.get(key) ?? documents[i];
  }
  const { fields } = corpusFields(
    scopes.map(scope => scope.keeper.target.fields),
    options,
  );
  return topicsOf(fields, documents, clusters).map(({ label, keywords, members }) => ({
    label,
    keywords,
    results: options.hydrate === false ? [] : members.map(i => hits[i].entity),
    hits: members.map(i => hits[i]),
  }));
}
