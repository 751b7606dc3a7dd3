import { messageOf, SearchError } from '../errors.js';

export const syncErrors = {
  missingTables: (cause: unknown) =>
    new SearchError(
      'MISSING_TABLES',
      'The tables of mikro-orm-searchable are missing. Update the schema (orm.schema.update()), or add a migration ' +
        'and run it, with SearchExtension in the configuration.',
      { cause },
    ),

  failed: (doing: string, cause: unknown) =>
    cause instanceof SearchError
      ? cause
      : new SearchError('DATABASE_FAILED', `Could not ${doing}: ${messageOf(cause)}`, { cause }),

  notSearchable: (entity: string, known: readonly string[]) =>
    new SearchError(
      'NOT_SEARCHABLE',
      `${entity} is not a searchable entity of this ORM. Add @Searchable() or call defineSearchable before ` +
        `MikroORM.init, and list it in 'entities'. Searchable: ${known.join(', ') || 'none'}.`,
      { entityName: entity },
    ),

  writeOnly: () =>
    new SearchError(
      'UNSUPPORTED',
      'This process has writeOnly: true, so it holds no index. Remove the option to search.',
    ),

  insideTransaction: (method: string) =>
    new SearchError(
      'UNSUPPORTED',
      `${method}() changes the shared index, so it cannot run inside a transaction. Call it after the commit.`,
    ),

  timeout: (entity: string, ms: number) =>
    new SearchError(
      'TIMEOUT',
      `The index of ${entity} was not up to date within ${ms} ms; the work goes on. Raise 'timeout', or await ` +
        'searchService.sync() at start-up.',
      { entityName: entity },
    ),
};
