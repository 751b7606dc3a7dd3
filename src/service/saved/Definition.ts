import type { EntityManager } from '@mikro-orm/core';
import { analyzeQuery } from '../../engine/planning/analyzeQuery.js';
import { allOf, type TermLevelQuery } from '../../engine/planning/TermLevelQuery.js';
import { namedFields } from '../../engine/memory/namedFields.js';
import type { EntityMapping } from '../../mapping/EntityMapping.js';
import { readQuery } from '../../query/parseQuery.js';
import type { Query } from '../../query/Query.js';
import type { SavedRow } from '../../sync/database/tables.js';
import { syncErrors } from '../../sync/errors.js';
import type { IndexTarget } from '../../sync/indexing/IndexTarget.js';
import { KeyFinder } from '../conditions/KeyFinder.js';
import { VisibleRows } from '../conditions/VisibleRows.js';
import { reusingConditions } from '../ormVersions.js';
import { Scope } from '../Scope.js';
import { coordinatorOf } from '../coordinatorOf.js';
import { digest } from './digest.js';
import { savedErrors, type SearchNames } from './errors.js';
import { checkRepeatable, existingFilters, withParameters } from './filters.js';
import { fromStored, toStored } from './storedValues.js';
import type { SavedSearch, SaveSearchOptions } from './types.js';

const VERSION = 1;

/** What the column `definition` holds. */
interface StoredForm {
  readonly version: number;
  readonly query: string | Query;
  /** As `toStored` gives them. */
  readonly options: unknown;
  /** The fields and filters that it names. Both are passed over in silence once they are gone, so they are checked. */
  readonly fields: readonly string[];
  readonly filters: readonly string[];
}

type DefinitionRow = Pick<SavedRow, 'entity' | 'schema_name' | 'definition'>;

/** A saved search that fits the present mapping, ready to run in one entity manager. */
export class Definition {
  private constructor(
    readonly scope: Scope,
    readonly query: string | Query,
    readonly options: SaveSearchOptions<object>,
    /** The query and `within`. */
    readonly analyzed: TermLevelQuery,
  ) {}

  /** The stored form of a caller's search. It throws unless that would mean the same at another time and place. */
  static async write(scope: Scope, query: string | Query, options: SaveSearchOptions<object>): Promise<DefinitionRow> {
    const { target } = scope.keeper;
    analyze(target, query, options);
    const filters = await withParameters(scope, options);
    const kept = Object.entries({ ...options, filters }).filter(([, value]) => value !== undefined);
    const form: StoredForm = {
      version: VERSION,
      query,
      options: toStored(Object.fromEntries(kept), scope.em, ''),
      fields: [...new Set([...fieldsIn(target, query, options), ...fieldsIn(target, options.within ?? '', options)])],
      filters: await existingFilters(scope, { where: options.where, filters }),
    };
    const row = { entity: target.name, schema_name: target.schema, definition: JSON.stringify(form) };
    const restored = Definition.parse(row, detachedEm(scope.em, options.schema));
    await checkRepeatable(scope, options, restored.scope, restored.options);
    // A search that finds nothing never shows its `where` to the database.
    await (await KeyFinder.of(scope, options)).find([]);
    return row;
  }

  /** Throws when the search no longer fits the mapping. */
  static async read(row: DefinitionRow, em: EntityManager): Promise<Definition> {
    const definition = Definition.parse(row, em);
    const { filters } = formOf(row);
    const existing = filters.length > 0 ? await existingFilters(definition.scope, definition.options) : [];
    const lost = filters.find(name => !existing.includes(name));
    if (lost !== undefined) throw savedErrors.lostFilter(lost);
    return definition;
  }

  private static parse(row: DefinitionRow, em: EntityManager): Definition {
    const { query, options: stored, fields } = formOf(row);
    const options = fromStored(stored, em) as SaveSearchOptions<object>;
    const scope = scopeOf(row, em);
    for (const name of fields) scope.keeper.target.fields.get(name);
    return new Definition(scope, query, options, analyze(scope.keeper.target, query, options));
  }

  /** The keys of all the rows that it finds. */
  matchingKeys(): Promise<string[]> {
    const { where, filters, schema, alerts, orderBy, ...rest } = this.options;
    const { coordinator } = this.scope;
    return this.withVisibleRows(async rows => {
      const keys = await coordinator.repairing(async () => {
        const view = await this.scope.view('strong');
        const [matches] = await coordinator.context.backend.matchingKeys([{ view }], this.query, rest);
        return matches.keys();
      });
      return [...new Set(await rows.among(keys))];
    });
  }

  withVisibleRows<Result>(work: (rows: VisibleRows) => Promise<Result>): Promise<Result> {
    const { where, filters, schema } = this.options;
    return reusingConditions(async () => work(await VisibleRows.of(this.scope, { where, filters, schema })));
  }
}

/** What users see of a stored row. Where its form cannot be read, the query is empty and `problem` says why. */
export function describe(row: SavedRow, em: EntityManager, problem = row.problem ?? undefined): SavedSearch {
  const known = { ...namesOf(row, em), savedAt: new Date(Number(row.saved_at)), ...(problem && { problem }) };
  try {
    const { query, options } = formOf(row);
    return { ...known, query, options: fromStored(options, em) as SaveSearchOptions<object> };
  } catch {
    return { ...known, query: '', options: {} };
  }
}

/** A row holds the name of the entity's index, which stands in for the class's when that is gone. */
export function namesOf(
  { owner, name, entity }: Pick<SavedRow, 'owner' | 'name' | 'entity'>,
  em: EntityManager,
): SearchNames {
  return { owner, name, entityName: mappingsOf(em).find(mapping => mapping.name === entity)?.meta.className ?? entity };
}

export function scopeOf({ entity, schema_name: schema }: Omit<DefinitionRow, 'definition'>, em: EntityManager): Scope {
  const mappings = mappingsOf(em);
  const found = mappings.find(mapping => mapping.name === entity);
  if (found) return new Scope(em, found.meta.class, schema);
  throw syncErrors.notSearchable(
    entity,
    mappings.map(mapping => mapping.name),
  );
}

/** An entity manager that has nothing of any caller's. */
export function detachedEm(any: EntityManager, schema?: string): EntityManager {
  const em = coordinatorOf(any).context.em.fork({ disableContextResolution: true });
  em.schema = schema;
  return em;
}

/** Changes whenever the same rows could match other saved searches. */
export function basisOf({ fingerprint, fields }: IndexTarget): string {
  return digest(fingerprint, ...fields.textFields.map(field => field.searchAnalyzer!.signature));
}

function mappingsOf(em: EntityManager): EntityMapping[] {
  return coordinatorOf(em).catalog.searchable.map(({ mapping }) => mapping);
}

function formOf({ definition }: DefinitionRow): StoredForm {
  const form = JSON.parse(definition) as StoredForm;
  if (form.version !== VERSION) throw savedErrors.newerForm(form.version);
  return form;
}

function analyze({ fields }: IndexTarget, query: string | Query, options: SaveSearchOptions<object>): TermLevelQuery {
  const main = analyzeQuery(query, fields, options);
  return options.within === undefined ? main : allOf([main, analyzeQuery(options.within, fields, options)]);
}

function fieldsIn({ fields }: IndexTarget, query: string | Query, options: SaveSearchOptions<object>): string[] {
  const allowedFields = options.allowedFields ?? fields.fields.filter(field => field.index).map(field => field.name);
  const tree = typeof query === 'string' ? readQuery(query, { syntax: options.syntax, allowedFields }) : query;
  return [...namedFields(tree).keys()];
}
