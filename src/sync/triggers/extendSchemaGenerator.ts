import { migrateTriggers, NO_TABLES, type TriggerState } from './migrateTriggers.js';
import { eventOf, type Trigger } from './TriggerDialect.js';
import type { Triggers } from './Triggers.js';

/*
 * MikroORM 6 knows no triggers, and 7 cannot express one on TRUNCATE, so the ORM compares schemas without ours and
 * they are added to its scripts. They are noted on its tables only so that a migration's snapshot records them.
 */

/** As MikroORM 7 describes a trigger. */
interface NotedTrigger {
  readonly name: string;
  readonly body: string;
  /** Ours, and only noted when false. */
  readonly fires?: boolean;
}

interface OrmTable {
  readonly name: string;
  readonly schema?: string;
  /** Version 7. */
  getTriggers?(): NotedTrigger[];
  setTriggers?(triggers: NotedTrigger[]): void;
  /** Version 6 keeps unknown properties in its snapshots. */
  triggers?: NotedTrigger[];
}

interface OrmSchema {
  getTables(): OrmTable[];
  toJSON(): unknown;
}

interface Options {
  readonly schema?: string;
  readonly includeWildcardSchema?: boolean;
}

interface SchemaGenerator {
  readonly helper: { loadInformationSchema(schema: OrmSchema, ...rest: unknown[]): Promise<void> };
  getTargetSchema(schema?: string, includeWildcardSchema?: boolean): OrmSchema;
  prepareSchemaForComparison(options: Options): Promise<{ fromSchema: OrmSchema; toSchema: OrmSchema }>;
  getCreateSchemaSQL(options?: Options): Promise<string>;
  getDropSchemaSQL(options?: Options): Promise<string>;
  getUpdateSchemaSQL(options?: Options): Promise<string>;
  getUpdateSchemaMigrationSQL(options?: Options): Promise<{ up: string; down: string }>;
}

/** Makes every script of the ORM's schema generator, and so every generated migration, look after the triggers. */
export function extendSchemaGenerator(schemaGenerator: object, triggers: Triggers): void {
  const generator = schemaGenerator as SchemaGenerator;
  const placeOf = ({ name, schema }: OrmTable) => ({ table: name, schema: triggers.sql.localSchema(schema) });
  const wantedOn = (table: OrmTable) => triggers.wantedOn(table.name, placeOf(table).schema);
  const stateOf = (schema: OrmSchema, triggersOn: (table: OrmTable) => Trigger[]): TriggerState => ({
    tables: schema.getTables().map(placeOf),
    triggers: schema.getTables().flatMap(triggersOn),
  });
  const takeNoted = (table: OrmTable) => replaceNotes(table, []).map(noted => ({ ...noted, ...placeOf(table) }));
  const existingIn = async (schema: OrmSchema, transaction?: unknown) => {
    const existing = await triggers.existing(
      schema.getTables().map(table => placeOf(table).schema),
      transaction,
    );
    return (table: OrmTable) => existing.filter(on => on.table === table.name && on.schema === placeOf(table).schema);
  };

  extend(generator.helper, 'loadInformationSchema', load => async (schema, ...rest) => {
    await load(schema, ...rest);
    const [, , , transaction] = rest;
    const existingOn = await existingIn(schema, transaction);
    for (const table of schema.getTables()) replaceNotes(table, existingOn(table));
  });
  extend(generator, 'getTargetSchema', getTarget => (...args) => {
    const target = getTarget(...args);
    extend(target, 'toJSON', toJSON => () => {
      for (const table of target.getTables()) replaceNotes(table, wantedOn(table));
      return toJSON();
    });
    return target;
  });

  /** By the options of the call that compares. */
  const compared = new WeakMap<Options, [from: TriggerState, to: TriggerState]>();
  extend(generator, 'prepareSchemaForComparison', prepare => async options => {
    const schemas = await prepare(options);
    compared.set(options, [stateOf(schemas.fromSchema, takeNoted), stateOf(schemas.toSchema, wantedOn)]);
    return schemas;
  });
  extend(generator, 'getUpdateSchemaSQL', getScript => async given => {
    const options = { ...given };
    const script = await getScript(options);
    return migrateTriggers(triggers, script, ...compared.get(options)!);
  });
  extend(generator, 'getUpdateSchemaMigrationSQL', getScripts => async given => {
    const options = { ...given };
    const { up, down } = await getScripts(options);
    const [from, to] = compared.get(options)!;
    return { up: migrateTriggers(triggers, up, from, to), down: migrateTriggers(triggers, down, to, from) };
  });

  extend(generator, 'getCreateSchemaSQL', getScript => async options => {
    const target = generator.getTargetSchema(options?.schema, options?.includeWildcardSchema);
    return migrateTriggers(triggers, await getScript(options), NO_TABLES, stateOf(target, wantedOn));
  });
  extend(generator, 'getDropSchemaSQL', getScript => async options => {
    const script = await getScript(options);
    const target = generator.getTargetSchema(options?.schema);
    return migrateTriggers(triggers, script, stateOf(target, await existingIn(target)), NO_TABLES);
  });
}

/** Returns the notes of ours that the table had. */
function replaceNotes(table: OrmTable, ours: readonly NotedTrigger[]): NotedTrigger[] {
  const had = table.getTriggers?.() ?? table.triggers ?? [];
  const notes = ours.map(({ name, body, fires }) => {
    const events = eventOf(name) === 'write' ? ['insert', 'update', 'delete'] : [eventOf(name)];
    return { name, timing: 'after', events, forEach: 'row', body, ...(fires === false && { fires }) };
  });
  const all = [...had.filter(({ name }) => !eventOf(name)), ...notes.sort((a, b) => (a.name < b.name ? -1 : 1))];
  if (table.setTriggers) table.setTriggers(all);
  else table.triggers = all.length > 0 ? all : undefined;
  return had.filter(({ name }) => eventOf(name));
}

function extend<Target, Method extends keyof Target>(
  target: Target,
  method: Method,
  wrapper: (original: Target[Method]) => Target[Method],
): void {
  target[method] = wrapper((target[method] as () => unknown).bind(target) as Target[Method]);
}
