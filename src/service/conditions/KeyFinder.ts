import { QueryFlag, Reference, ReferenceKind, Utils, type EntityMetadata, type EntityProperty } from '@mikro-orm/core';
import { isRelation } from '../../mapping/properties.js';
import { nameOf } from '../ormVersions.js';
import type { Scope } from '../Scope.js';

type Condition = Record<string, unknown>;

/** The options of `em.find` that decide which rows it returns. */
export interface FindConditions {
  readonly where?: unknown;
  readonly filters?: unknown;
  readonly schema?: string;
  /** A filter on a relation that is joined to populate it can hide the row. */
  readonly populate?: unknown;
}

interface Hint {
  readonly field: string;
  readonly children?: readonly Hint[];
}

/** The steps of `em.find` before it asks the driver. They are protected, and alike in both major versions. */
interface FindSteps {
  prepareOptions(options: object): Condition | undefined;
  processWhere(entity: unknown, where: unknown, options: object, type: 'read'): Promise<Condition | undefined>;
  preparePopulate(entity: unknown, options: object): Promise<Hint[]>;
  getJoinedFilters(meta: EntityMetadata, options: object): Promise<Condition | undefined>;
  getSessionContext?(): unknown;
}

/**
 * Finds the keys of the rows that `em.find` would return. The caller's entity manager works out the condition, and
 * the driver runs it in the caller's transaction, so no entity is made and no hook runs.
 */
export class KeyFinder {
  private constructor(
    private readonly scope: Scope,
    private readonly where: unknown,
    private readonly options: Condition,
  ) {}

  static async of(scope: Scope, { where, filters, schema, populate }: FindConditions): Promise<KeyFinder> {
    const { meta } = scope.mapping;
    const steps = scope.em as unknown as FindSteps;
    const given = { filters, schema, populate, connectionType: 'write' };
    const options: Condition = steps.prepareOptions(given) ?? given;
    const hints = toOneHints(meta, await steps.preparePopulate(nameOf(meta), options));
    const joined = hints.length > 0 ? await steps.getJoinedFilters(meta, { ...options, populate: hints }) : undefined;
    options.populate = hints.filter(hint => !isEmpty(joined?.[propertyOf(hint)]));
    options.populateFilter = joined;
    return new KeyFinder(scope, toCondition(meta, where), options);
  }

  /**
   * `where` and the active filters as one condition on the entity, with values as the database takes them; empty when
   * every row passes. Undefined when more decides: a related entity's filter, or row-level security.
   */
  async ownCondition(): Promise<Condition | undefined> {
    const { em, mapping } = this.scope;
    const { policies, rowLevelSecurity } = mapping.meta.root as { policies?: unknown[]; rowLevelSecurity?: unknown };
    if (policies?.length || rowLevelSecurity || (em as unknown as FindSteps).getSessionContext?.()) return undefined;
    if ((this.options.populate as Hint[]).length > 0) return undefined;
    const condition = { ...(await this.process(this.whereAmong(undefined))) };
    // The ORM sets this one, and a subclass's index holds no other rows.
    const { discriminatorValue, root } = mapping.meta;
    if (discriminatorValue && root.discriminatorColumn) delete condition[root.discriminatorColumn];
    return condition;
  }

  /** The caller's `where`, narrowed to some keys. Filters are not part of it. */
  whereAmong(keys: readonly string[] | undefined): object {
    const among = keys && this.scope.mapping.keys.where(keys);
    if (isEmpty(this.where)) return among ?? {};
    return { $and: among ? [this.where, among] : [this.where] };
  }

  /** Without `keys`, all that pass. A condition on a collection may give a key more than once. */
  async find(keys?: readonly string[], page?: { offset: number; limit: number }): Promise<string[]> {
    const { em, mapping, transaction } = this.scope;
    const { meta } = mapping;
    const where = await this.process(this.whereAmong(keys));
    const options = {
      ...this.options,
      ...page,
      ctx: transaction,
      em,
      fields: [...meta.primaryKeys],
      orderBy: {},
      populateWhere: {},
      _populateWhere: 'all',
      flags: [QueryFlag.DISABLE_PAGINATE],
    };
    const rows: Condition[] = await em.getDriver().find<object>(nameOf(meta) as never, where, options as never);
    const props = meta.getPrimaryProps();
    return rows.flatMap(row => mapping.keys.keyOf(mapping.keys.partsOfRow(keyValues(props, row))) ?? []);
  }

  private async process(where: object): Promise<Condition> {
    const steps = this.scope.em as unknown as FindSteps;
    return (await steps.processWhere(nameOf(this.scope.mapping.meta), where, this.options, 'read')) ?? {};
  }
}

export function isEmpty(condition: unknown): boolean {
  return condition === undefined || (Utils.isPlainObject(condition) && Reflect.ownKeys(condition).length === 0);
}

function propertyOf(hint: Hint): string {
  return hint.field.split(':')[0];
}

/** Populating a collection never hides its owner. */
function toOneHints(meta: EntityMetadata, hints: readonly Hint[]): Hint[] {
  return hints.flatMap(hint => {
    const prop = meta.properties[propertyOf(hint)] as EntityProperty | undefined;
    if (prop?.kind !== ReferenceKind.MANY_TO_ONE && prop?.kind !== ReferenceKind.ONE_TO_ONE) return [];
    return { ...hint, children: hint.children && toOneHints(prop.targetMeta!, hint.children) };
  });
}

/** `em.find` also takes a key, an entity, or a list of either or of conditions; `$and` takes none of these. */
function toCondition(meta: EntityMetadata, where: unknown): unknown {
  if (where === undefined || where === null) return undefined;
  const key = Utils.getPrimaryKeyHash(meta.primaryKeys);
  if (Array.isArray(where)) {
    if (where.some(item => Utils.isPlainObject(item))) return { $or: where.map(item => toCondition(meta, item)) };
    const isOneTuple = meta.compositePK && where.length > 0 && !Array.isArray(where[0]) && !Utils.isEntity(where[0]);
    return { [key]: { $in: isOneTuple ? [where] : where } };
  }
  const isKey = typeof where !== 'object' || Utils.isEntity(Reference.unwrapReference(where));
  return isKey ? { [key]: { $in: [where] } } : where;
}

/** A relation in a key comes as its own key's value, a tuple, or a joined row. */
function keyValues(props: readonly EntityProperty[], row: Condition): unknown[] {
  if (props.length === 1 && !isRelation(props[0])) return [row[props[0].name]];
  return props.flatMap(prop => {
    const value = row[prop.name];
    const isRow = isRelation(prop) && Utils.isPlainObject(value);
    return isRow ? keyValues(prop.targetMeta!.getPrimaryProps(), value) : [value].flat(Infinity);
  });
}
