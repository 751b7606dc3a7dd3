import type { EntityName, FilterQuery } from '@mikro-orm/core';
import { checkOptionNames, checkWholeNumber, choices, errors, SearchError } from '../../errors.js';
import { parseQuery } from '../../query/parseQuery.js';
import type { GeoPoint } from '../../schema/terms.js';
import { Exposure } from '../../service/Exposure.js';
import type { SearchService } from '../../service/SearchService.js';
import type { DateInterval, FacetRange, SearchFieldName, SearchOptions, Untyped } from '../../service/types.js';
import type { HttpRequest } from '../exchange.js';

const READING_OPTIONS = ['syntax', 'operator', 'minimumShouldMatch', 'fuzzy', 'timeout'] as const;

export type HandlerFacet =
  | true
  | { limit: number }
  | { ranges: readonly (FacetRange & { name: string })[] }
  | { interval: DateInterval; timeZone?: string };

/** Options of `searchHandler`. Wherever one names a field, it must be among `properties`. */
export interface SearchHandlerOptions<T extends object = Untyped, Request = HttpRequest> extends Pick<
  SearchOptions<T>,
  (typeof READING_OPTIONS)[number]
> {
  entity: EntityName<T> | readonly EntityName<Untyped>[];
  /** The search fields and scalar properties that are exposed. Nothing else leaves or can be searched. */
  properties: readonly SearchFieldName<T>[];
  /** The rows that this request may see. */
  where?: (request: Request) => FilterQuery<T> | undefined | Promise<FilterQuery<T> | undefined>;
  /** Where a result leads. A link that is not relative, HTTP or HTTPS is left out. */
  link?: (entity: T) => string | null | undefined;
  facets?: readonly SearchFieldName<T>[] | { readonly [Name in SearchFieldName<T>]?: HandlerFacet };
  /** The orders on offer beside relevance, by name: `{ Newest: { posted: 'desc' } }`. An empty query uses the first. */
  sorts?: Readonly<Record<string, { readonly [Name in SearchFieldName<T>]?: 'asc' | 'desc' }>>;
  /** The places that the page offers to search near, by name. It needs a geo field. */
  places?: Readonly<Record<string, GeoPoint>>;
  /** The fields that suggestions come from. Default: all the exposed text fields. */
  suggest?: readonly SearchFieldName<T>[];
  /** The most results that one request may ask for. Default: 100. */
  maxLimit?: number;
  /** The page's heading. Default: `'Search'`. */
  title?: string;
  /** What the page shows of a result, its heading first. Default: `properties`, headed by the first text field. */
  show?: readonly SearchFieldName<T>[];
  /** The text fields that are prose: a result shows a passage of one. Default: any whose value is long. */
  passages?: readonly SearchFieldName<T>[];
  /** What the page calls a property. Default: its name, in words. */
  labels?: { readonly [Name in SearchFieldName<T>]?: string };
  /** Links beside the page's heading, by label. */
  navigation?: (query: string, request: Request) => Readonly<Record<string, string>>;
}

const OPTIONS = [
  ...READING_OPTIONS,
  ...'entity properties where link facets sorts places suggest maxLimit title show passages labels navigation'.split(
    ' ',
  ),
];

/** A handler's options, checked when it is mounted, with their defaults. */
export class Settings {
  readonly exposure: Exposure;
  readonly textFields: string[];
  readonly geoField: string | undefined;
  readonly facets: Map<string, Exclude<HandlerFacet, true>>;
  readonly sorts: Map<string, object>;
  readonly places: Map<string, GeoPoint>;
  readonly show: readonly string[];
  readonly maxLimit: number;
  /** How every text from the client is read. */
  readonly reading: Pick<SearchOptions<Untyped>, (typeof READING_OPTIONS)[number]> & { allowedFields: string[] };

  constructor(
    service: SearchService,
    readonly options: SearchHandlerOptions<Untyped, never>,
  ) {
    checkOptionNames(options, OPTIONS);
    const { entity, properties, facets = [], sorts = {}, places = {}, maxLimit = 100 } = options;
    if (!isList(properties) || properties.length === 0) {
      throw errors.invalidOption('properties', 'a list of the names to expose', properties);
    }
    for (const name of ['where', 'link', 'navigation'] as const) {
      const given = options[name];
      if (given !== undefined && typeof given !== 'function') throw errors.invalidOption(name, 'a function', given);
    }
    checkWholeNumber('maxLimit', maxLimit, 1, 10_000);
    this.maxLimit = maxLimit;
    this.exposure = new Exposure(service, entity, properties);
    const fields = [...this.exposure.fields.values()];
    const namesOf = (test: (field: (typeof fields)[number]) => boolean) => fields.filter(test).map(({ name }) => name);
    this.textFields = namesOf(field => field.index && field.type === 'text');
    this.geoField = namesOf(field => field.index && field.type === 'geo')[0];

    const { syntax, operator, minimumShouldMatch, fuzzy, timeout } = options;
    const allowedFields = namesOf(field => field.index);
    this.reading = { syntax, operator, minimumShouldMatch, fuzzy, timeout, allowedFields };
    this.parse('', syntax); // Checks those options.

    const given = isList(facets) ? facets.map(name => [name, true] as const) : Object.entries(facets);
    this.facets = new Map(given.flatMap(([name, how]) => (how ? [[name, how === true ? { limit: 10 } : how]] : [])));
    this.sorts = new Map(Object.entries(sorts));
    this.places = new Map(Object.entries(places));
    this.show = options.show ?? [...new Set([...this.textFields.slice(0, 1), ...properties])];

    const countable = namesOf(field => field.type !== 'text' && field.type !== 'geo');
    const sortable = namesOf(field => field.sortable && field.type !== 'geo');
    checkAmong('facets', [...this.facets.keys()], countable);
    checkAmong('sorts', Object.values(sorts).flatMap(Object.keys), sortable);
    checkAmong('suggest', options.suggest ?? [], this.textFields);
    checkAmong('passages', options.passages ?? [], this.textFields);
    checkAmong('show', this.show, properties);
    checkAmong('labels', Object.keys(options.labels ?? {}), properties);
    if (this.places.size > 0 && !this.geoField) {
      throw new SearchError('INVALID_OPTION', "The option 'places' needs a geo field. Add one to 'properties'.");
    }
  }

  parse(text: string, syntax: Settings['reading']['syntax']) {
    const { operator, minimumShouldMatch, allowedFields } = this.reading;
    return parseQuery(text, { syntax, operator, minimumShouldMatch, allowedFields });
  }

  /** `company.name` is "Company name", and `salaryFrom` "Salary from". */
  labelOf(name: string): string {
    const words = name.replace(/[._]|(?<=[a-z])(?=[A-Z])/g, ' ').toLowerCase();
    return this.options.labels?.[name] ?? words.charAt(0).toUpperCase() + words.slice(1);
  }
}

const isList = (value: unknown): value is readonly string[] => Array.isArray(value);

function checkAmong(option: string, names: readonly string[], fitting: readonly string[]): void {
  if (!isList(names)) throw errors.invalidOption(option, 'a list of names', names);
  const field = names.find(name => !fitting.includes(name));
  if (field === undefined) return;
  const problem = `The option '${option}' cannot use '${field}': it is not in 'properties', or is of the wrong type.`;
  throw new SearchError('INVALID_OPTION', `${problem} ${choices(field, fitting, 'Choices')}`, { field });
}
