import type { EntityManager } from '@mikro-orm/core';
import { keywords } from '../../engine/concepts/conceptQuery.js';
import { Lexicon } from '../../engine/concepts/Lexicon.js';
import { run } from '../../engine/concepts/steps.js';
import { didYouMean } from '../../engine/suggesting/didYouMean.js';
import { completable, suggest } from '../../engine/suggesting/suggest.js';
import { checkOptionNames, checkWholeNumber } from '../../errors.js';
import { isTooManyCompletions } from '../../query/errors.js';
import { checkQueryOptions } from '../../query/options.js';
import type { Query } from '../../query/Query.js';
import { reusingConditions } from '../ormVersions.js';
import { VisibleRows } from '../conditions/VisibleRows.js';
import { Deadline } from '../Deadline.js';
import { scopesOf } from '../entityOptions.js';
import { COUNT_OPTIONS, type AnySearchOptions } from '../searchEntities.js';
import { discoveryErrors } from './errors.js';
import { sourceOf, toEntity } from './source.js';
import { VisibleCorpus } from '../texts/VisibleCorpus.js';

/* The methods that answer with words. */

const MAX_WORDS = 1000;

export async function suggestWords(caller: EntityManager, entities: unknown, text: unknown, options: AnySearchOptions) {
  const limit = checkLimit(options);
  if (typeof text !== 'string') throw discoveryErrors.notText('suggest', text);
  try {
    return await withCorpus(caller, entities, options, completable(text), corpus => suggest(corpus, text, limit));
  } catch (error) {
    if (isTooManyCompletions(error)) return []; // The next letter will narrow them.
    throw error;
  }
}

export async function correctQuery(caller: EntityManager, entities: unknown, text: unknown, options: AnySearchOptions) {
  checkOptionNames(options, COUNT_OPTIONS);
  if (typeof text !== 'string') throw discoveryErrors.notText('didYouMean', text);
  return withCorpus(caller, entities, options, undefined, corpus =>
    didYouMean(corpus, text, options.syntax !== 'plain'),
  );
}

export async function findKeywords(caller: EntityManager, type: unknown, source: unknown, options: AnySearchOptions) {
  const limit = checkLimit(options);
  return withCorpus(caller, [type], options, undefined, async (corpus, [rows]) => {
    const lexicon = new Lexicon(corpus.fields);
    if (typeof source === 'string') return run(keywords(corpus, lexicon.bagOfText(source), limit));
    const entity = toEntity(source);
    if (!entity || !rows.scope.mapping.tree.family.some(meta => entity instanceof meta.class)) {
      throw discoveryErrors.notAnEntity(
        'keywords',
        `a string or an instance of ${rows.scope.mapping.meta.className}`,
        source,
      );
    }
    return run(keywords(corpus, lexicon.bagOf((await sourceOf(rows, entity)).texts), limit));
  });
}

function checkLimit(options: AnySearchOptions): number {
  checkOptionNames(options, [...COUNT_OPTIONS, 'limit']);
  const { limit = 10 } = options;
  checkWholeNumber('limit', limit, 0, MAX_WORDS);
  return limit;
}

function withCorpus<Result>(
  caller: EntityManager,
  entities: unknown,
  options: AnySearchOptions,
  universe: Query | undefined,
  work: (corpus: VisibleCorpus, visible: readonly VisibleRows[]) => Promise<Result>,
): Promise<Result> {
  checkQueryOptions(options);
  const { where, filters, schema } = options;
  const deadline = new Deadline(options);
  const scopes = scopesOf(caller.getContext(false), entities, schema);
  return reusingConditions(async () => {
    const visible: VisibleRows[] = [];
    for (const scope of scopes) visible.push(await VisibleRows.of(scope, { where, filters, schema }));
    return work(await VisibleCorpus.of(visible, options, deadline, universe), visible);
  });
}
