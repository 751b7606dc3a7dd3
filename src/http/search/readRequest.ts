import { show } from '../../errors.js';
import type { GeoPoint } from '../../schema/terms.js';
import { badParameter, type Exchange } from '../exchange.js';
import type { Settings } from './Settings.js';

export const FACET_PREFIX = 'facet.';
/** Leaves room for the largest page within the depth that a search allows. */
export const MAX_OFFSET = 90_000;
const MAX_WITHIN = 10;
const MAX_RADIUS = 20_000;

/** What the parameters ask for. */
export interface SearchRequest {
  readonly text: string;
  readonly within: readonly string[];
  /** The chosen values of each facet. */
  readonly selected: ReadonlyMap<string, readonly string[]>;
  readonly sort: string;
  /** The order when none is asked for. */
  readonly defaultSort: string;
  readonly near?: GeoPoint;
  /** In kilometers. */
  readonly radius?: number;
  readonly limit: number;
  readonly offset: number;
}

/** Parameters that are not ours are left alone: the app's `where` may read them. */
export function readRequest(exchange: Exchange, settings: Settings): SearchRequest {
  exchange.choice('format', ['html', 'json']);
  const near = readPlace(exchange.text('near'), settings);
  const sort = exchange.choice('sort', [
    'relevance',
    ...settings.sorts.keys(),
    ...(settings.geoField ? ['distance'] : []),
  ]);
  if (sort === 'distance' && !near) throw badParameter('sort', "can be 'distance' only together with 'near'.");
  const within = valuesOf(exchange, 'within').filter(text => text.trim() !== '');
  if (within.length > MAX_WITHIN) throw badParameter('within', `may be given up to ${MAX_WITHIN} times.`);
  const text = exchange.text('q') ?? '';
  // Without words, all results are as relevant as each other.
  const [sortOfAll = 'relevance'] = settings.sorts.keys();
  const defaultSort = near ? 'distance' : text.trim() === '' ? sortOfAll : 'relevance';
  return {
    text,
    within,
    selected: readSelections(exchange, settings),
    sort: sort ?? defaultSort,
    defaultSort,
    near,
    radius: exchange.integer('radius', 1, MAX_RADIUS),
    limit: exchange.integer('limit', 0, settings.maxLimit) ?? Math.min(10, settings.maxLimit),
    offset: exchange.integer('offset', 0, MAX_OFFSET) ?? 0,
  };
}

const valuesOf = ({ parameters }: Exchange, name: string) => [...new Set(parameters.getAll(name))];

function readSelections(exchange: Exchange, { facets, exposure }: Settings): Map<string, string[]> {
  const selected = new Map<string, string[]>();
  for (const parameter of new Set(exchange.parameters.keys())) {
    if (!parameter.startsWith(FACET_PREFIX)) continue;
    const name = parameter.slice(FACET_PREFIX.length);
    const facet = facets.get(name);
    if (!facet) throw badParameter(parameter, `names no facet. Facets: ${[...facets.keys()].join(', ') || 'none'}.`);
    const values = valuesOf(exchange, parameter);
    const ranges = 'ranges' in facet ? facet.ranges.map(range => range.name) : undefined;
    const bad = values.find(value => !(ranges?.includes(value) ?? exposure.accepts(name, value)));
    const expected = ranges ? `one of ${ranges.join(', ')}` : `a ${exposure.fields.get(name)!.type}`;
    if (bad !== undefined) throw badParameter(parameter, `must be ${expected}, not ${show(bad)}.`);
    selected.set(name, values);
  }
  return selected;
}

function readPlace(text: string | undefined, { geoField, places }: Settings): GeoPoint | undefined {
  if (text === undefined) return undefined;
  if (!geoField) throw badParameter('near', 'cannot be used: these results have no place.');
  const [, lat, lon] = (/^(-?[\d.]+), ?(-?[\d.]+)$/.exec(text) ?? []).map(Number);
  const place = places.get(text) ?? { lat, lon };
  if (Math.abs(place.lat) <= 90 && Math.abs(place.lon) <= 180) return place;
  throw badParameter('near', `must be a known place, or coordinates such as 50.08,14.42, not ${show(text)}.`);
}
