import type { MatchingKeys, Restriction } from '../../backends/SearchBackend.js';
import type { Query } from '../../query/Query.js';
import { batches } from '../../sync/database/Database.js';
import { flushAsFindWould } from '../ormVersions.js';
import { Scope } from '../Scope.js';
import { conditionQuery } from './conditionQuery.js';
import { isEmpty, KeyFinder, type FindConditions } from './KeyFinder.js';

/** Up to this many keys are checked without asking first how many rows pass. */
const FEW_KEYS = 500;
const KEYS_PER_QUERY = 5000;

/** The documents that an operation can touch. They are asked for only when the database has to decide. */
export interface Candidates {
  all(): Promise<MatchingKeys>;
  /** Visible keys that are enough for the operation, if it can find them without checking all. */
  leading?(): Promise<string[] | undefined>;
}

/**
 * The rows of one entity that one caller may see: those that `em.find` would return. Every operation that reveals
 * anything of the index passes its `restriction` to the back end. Use it inside `reusingConditions`.
 */
export class VisibleRows {
  private constructor(
    readonly scope: Scope,
    private readonly conditions: FindConditions,
    private readonly finder: KeyFinder,
    /** See `KeyFinder.ownCondition`. */
    private readonly condition: object | undefined,
  ) {}

  /** Flushes what `em.find` would flush, so call it before taking a view of the index. */
  static async of(scope: Scope, conditions: FindConditions): Promise<VisibleRows> {
    await flushAsFindWould(scope.em, scope.mapping.meta);
    const finder = await KeyFinder.of(scope, conditions);
    return new VisibleRows(scope, conditions, finder, await finder.ownCondition());
  }

  /** Undefined when every row may be seen. With `candidates`, it may rule out all other documents too. */
  async restriction(candidates?: Candidates): Promise<Restriction | undefined> {
    if (this.condition !== undefined && isEmpty(this.condition)) return undefined;
    const filter = await this.exactFilter();
    if (filter) return { filter };
    const shortcut = await candidates?.leading?.();
    if (shortcut) return { only: shortcut };
    const matches = await candidates?.all();
    if (!matches || (matches.count > FEW_KEYS && !(await this.exceeds(matches.count)))) {
      return { only: await this.finder.find() };
    }
    const keys = await matches.keys();
    const only = await this.among(keys);
    if (keys.length <= FEW_KEYS) await this.heal(without(keys, only));
    return { only };
  }

  /** Those of `keys` whose rows exist and may be seen. It always asks the database. */
  async among(keys: readonly string[]): Promise<string[]> {
    let found: string[] = [];
    for (const some of batches(keys, KEYS_PER_QUERY)) found = found.concat(await this.finder.find(some));
    return found;
  }

  /** The entities of `among`, by key, in the caller's entity manager. */
  async load(keys: readonly string[]): Promise<Map<string, object>> {
    const { em, mapping } = this.scope;
    const { filters, schema, populate } = this.conditions;
    const entities = new Map<string, object>();
    for (const some of batches(keys, KEYS_PER_QUERY)) {
      // A replica or a cache may lack a row that the index has already.
      const options = { filters, schema, populate, cache: false, connectionType: 'write' };
      for (const entity of await em.find<object>(mapping.meta.class, this.finder.whereAmong(some), options as never)) {
        entities.set(mapping.keys.keyOfEntity(entity)!, entity);
      }
    }
    return entities;
  }

  /** Journals those of `suspects` whose rows were deleted behind the ORM's back. */
  async heal(suspects: readonly string[]): Promise<void> {
    const { scope } = this;
    // A search inside a transaction writes nothing.
    if (suspects.length === 0 || scope.transaction !== undefined) return;
    // Not the caller's entity manager, whose session may hide rows whatever the filters.
    const em = scope.coordinator.context.em.fork({ disableContextResolution: true });
    const schema = this.conditions.schema ?? scope.em.schema;
    const everyRow = await VisibleRows.of(new Scope(em, scope.mapping.meta.class, schema), { schema, filters: false });
    const gone = without(suspects, await everyRow.among(suspects));
    if (gone.length === 0) return;
    await scope
      .markChanged(gone.map(key => scope.mapping.keys.primaryKeyOf(key)))
      .catch(scope.coordinator.background.onError);
  }

  /** Without triggers, or with a lagging index, a write that hid a row could go unseen. */
  private async exactFilter(): Promise<Query | undefined> {
    const { coordinator, keeper, transaction } = this.scope;
    const { triggers, consistency } = coordinator.settings;
    const filter = triggers && consistency === 'strong' ? conditionQuery(this.scope, this.condition) : undefined;
    return filter && (await coordinator.triggersVerified(keeper, transaction)) ? filter : undefined;
  }

  /** Whether more than `count` rows pass. The database stops there, and sends at most one. */
  private async exceeds(count: number): Promise<boolean> {
    return (await this.finder.find(undefined, { offset: count, limit: 1 })).length > 0;
  }
}

export function without(keys: readonly string[], others: readonly string[]): string[] {
  const excluded = new Set(others);
  return keys.filter(key => !excluded.has(key));
}
