import { checkOptionNames, checkWholeNumber, choices, errors, SearchError } from '../../errors.js';
import { parseQuery } from '../../query/parseQuery.js';
import type { GeoPoint } from '../../schema/terms.js';
import { Exposure } from '../../service/Exposure.js';
import type { SearchService } from '../../service/SearchService.js';
import type { SearchOptions, Untyped } from '../../service/types.js';
import type { HandlerFacet, PassedOption, SearchHandlerOptions } from './options.js';

const OPTIONS = [
  ...['entity', 'properties', 'where', 'link', 'facets', 'sorts', 'places', 'suggest', 'maxLimit'],
  ...['syntax', 'operator', 'minimumShouldMatch', 'fuzzy', 'timeout'],
  ...['title', 'show', 'passages', 'labels', 'navigation'],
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
  readonly reading: Pick<SearchOptions<Untyped>, PassedOption> & { allowedFields: string[] };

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
