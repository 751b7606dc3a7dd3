import { hasCode, type SearchError } from '../../errors.js';
import { q } from '../../query/q.js';
import type { Query } from '../../query/Query.js';
import type { SearchService } from '../../service/SearchService.js';
import type { FacetBucket, SearchOptions, Untyped } from '../../service/types.js';
import { badParameter } from '../exchange.js';
import { safeLink } from '../html.js';
import type { Settings } from './Settings.js';
import type { SearchRequest } from './readRequest.js';

/** The JSON answer, from which the page is drawn too. */
export interface Answer {
  total: number;
  /** The exposed values of each result. */
  results: Record<string, unknown>[];
  /** In the order of `results`. */
  hits: AnswerHit[];
  facets: Partial<Record<string, FacetBucket[]>>;
  didYouMean?: string;
  timedOut: boolean;
}

export interface AnswerHit {
  entityName: string;
  link?: string;
  /** Escaped HTML. */
  highlights: Partial<Record<string, string[]>>;
  /** In meters. */
  distance?: number;
}

/** With more results than this, a query is taken to be spelled as meant. */
const FEW_RESULTS = 3;
const SUGGESTIONS = 8;

/** Answers one request, within the rows that it may see. */
export class Answerer {
  private readonly service: SearchService;
  private readonly conditions: Pick<SearchOptions<Untyped>, 'where' | 'within'> & Settings['reading'];

  constructor(
    private readonly settings: Settings,
    private readonly request: SearchRequest,
    where: SearchOptions<Untyped>['where'],
  ) {
    this.service = settings.exposure.forkService();
    this.conditions = { ...settings.reading, where };
  }

  private get entities(): Untyped[] {
    return [this.settings.options.entity].flat();
  }

  suggestions(text: string): Promise<string[]> {
    const options = { ...this.conditions, searchFields: this.settings.options.suggest, limit: SUGGESTIONS };
    return blaming('suggest', () => this.service.suggest(this.entities, text, options));
  }

  async answer(): Promise<Answer> {
    const { service, entities, settings } = this;
    const { exposure, textFields, options } = settings;
    const { text, selected, limit, offset } = this.request;
    const conditions = { ...this.conditions, within: await this.narrowing() };
    const asked: SearchOptions<Untyped, Untyped> = {
      ...conditions,
      limit,
      offset,
      orderBy: this.order(),
      facets: Object.fromEntries(
        [...settings.facets].map(([name, how]) => [name, { ...how, selected: selected.get(name) }]),
      ),
      highlight: text !== '' && textFields.length > 0 && { fields: textFields, fragments: 2 },
      storedFields: [],
      populate: exposure.populate,
    };
    const { total, hits, facets, timedOut } = await blaming('q', () =>
      service.search<Untyped, Untyped>(entities, text, asked),
    );
    const mayBeMistyped = text !== '' && total <= FEW_RESULTS && !timedOut;
    return {
      total,
      results: hits.map(hit => exposure.valuesOf(hit.entityName, hit.entity)),
      hits: hits.map(({ entityName, entity, highlights = {}, distance }) => {
        return { entityName, link: safeLink(options.link?.(entity)), highlights, distance };
      }),
      facets: facets ?? {},
      didYouMean: mayBeMistyped ? await service.didYouMean(entities, text, conditions) : undefined,
      timedOut,
    };
  }

  private async narrowing(): Promise<Query | undefined> {
    const { within, near, radius } = this.request;
    const filter: Query[] = [];
    for (const text of within) filter.push(await blaming('within', () => this.treeOf(text)));
    if (near && radius) filter.push(q.geoDistance(this.settings.geoField!, near, radius * 1000));
    return filter.length > 0 ? q.bool({ filter }) : undefined;
  }

  /** A search judges a tree strictly, so each is tried alone. In lenient syntax, one that fails is plain words. */
  private async treeOf(text: string): Promise<Query> {
    const tried = async (tree: Query) => this.service.count(this.entities, tree, this.conditions).then(() => tree);
    const { syntax = 'lenient' } = this.conditions;
    return tried(this.settings.parse(text, syntax)).catch((error: unknown) => {
      if (syntax !== 'lenient' || !isFaultOfQuery(error)) throw error;
      return tried(this.settings.parse(text, 'plain'));
    });
  }

  private order(): SearchOptions<Untyped>['orderBy'] {
    const { sorts, geoField } = this.settings;
    const { near, sort } = this.request;
    const first = sorts.get(sort) ?? (sort === 'distance' ? { [geoField!]: { from: near } } : undefined);
    return first && [first, { $score: 'desc' }];
  }
}

const isFaultOfQuery = (error: unknown): error is SearchError =>
  hasCode(error, 'QUERY_SYNTAX', 'INVALID_QUERY', 'INVALID_VALUE', 'UNKNOWN_FIELD', 'LIMIT_EXCEEDED');

/** Turns a fault in a query into a 400 that names its parameter. */
async function blaming<Result>(parameter: string, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (!isFaultOfQuery(error)) throw error;
    throw badParameter(parameter, `cannot be searched for. ${error.message}`);
  }
}
