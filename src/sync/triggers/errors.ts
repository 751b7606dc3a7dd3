import { SearchError } from '../../errors.js';

export const triggerErrors = {
  missing: (entity: string, tables: readonly string[]) =>
    new SearchError(
      'MISSING_TRIGGERS',
      `Searches of ${entity} miss the writes that bypass the unit of work: the triggers on ${tables.join(', ')} are ` +
        'missing, disabled or outdated. Update the schema (orm.schema.update()), or add a migration and run it.',
      { entityName: entity },
    ),

  unsupported: () =>
    new SearchError(
      'UNSUPPORTED',
      'triggers: true needs SQLite, PostgreSQL, MySQL or MariaDB. Remove the option, and call searchService.index() ' +
        'after writes that bypass the unit of work.',
    ),

  attachedDatabase: (schema: string, table: string) =>
    new SearchError(
      'UNSUPPORTED',
      `A trigger on ${schema}.${table} could not reach the journal, since SQLite keeps a trigger within its own ` +
        'database. Move the table to the main database, or remove triggers: true.',
    ),
};
