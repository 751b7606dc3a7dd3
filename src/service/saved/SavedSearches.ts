import type { EntityManager, EntityName, Loaded } from '@mikro-orm/core';
import { checkOptionNames, checkWholeNumber, errors, messageOf, show } from '../../errors.js';
import type { Untyped } from '../../mapping/options.js';
import type { Query } from '../../query/Query.js';
import { randomId } from '../../storage/blobNames.js';
import type { SavedRow } from '../../sync/database/tables.js';
import { syncErrors } from '../../sync/errors.js';
import { contextOf } from '../../sync/database/Database.js';
import { Scope } from '../Scope.js';
import { SEARCH_OPTIONS, searchEntities } from '../searchEntities.js';
import { coordinatorOf } from '../coordinatorOf.js';
import type { SearchResult, UpkeepOptions } from '../types.js';
import { Alerts } from './alerts/Alerts.js';
import { basisOf, Definition, describe, namesOf } from './Definition.js';
import { digest } from './digest.js';
import { savedErrors } from './errors.js';
import { SavedStore } from './SavedStore.js';
import {
  DEFINING_OPTIONS,
  type OnMatchOptions,
  type RunSavedSearchOptions,
  type SavedSearch,
  type SavedSearchMatch,
  type SavedSearchOwner,
  type SaveSearchOptions,
} from './types.js';

const SAVE_OPTIONS = [...DEFINING_OPTIONS, 'orderBy', 'schema', 'alerts'];
const MAX_NAME_LENGTH = 255;

/** Named searches per owner, kept in the database. Each database schema has owners of its own. */
export class SavedSearches {
  /** @internal */
  constructor(private readonly em: EntityManager) {}

  /**
   * Saves a search, in the place of the owner's search of that name. Rows that match already raise no alert. Inside a
   * transaction, it is part of it.
   *
   * ```ts
   * await searchService.savedSearches.save(user.id, 'Java jobs', Posting, '+java -sales', { where: { open: true } });
   * ```
   */
  async save<T extends object>(
    owner: SavedSearchOwner,
    name: string,
    entity: EntityName<T>,
    query: string | Query,
    options: SaveSearchOptions<NoInfer<T>> = {},
  ): Promise<SavedSearch> {
    checkOptionNames(options, SAVE_OPTIONS);
    const { alerts = true } = options;
    if (typeof alerts !== 'boolean') throw errors.invalidOption('alerts', 'true or false', alerts);
    const { em, store, identity, schema } = this.locate(owner, name, options);
    if (alerts && (em as { getSessionContext?(): unknown }).getSessionContext?.()) throw savedErrors.sessionContext();
    const scope = new Scope(em, entity, schema);
    const given = { ...(options as SaveSearchOptions), schema: schema || undefined };
    const { alerts: _, ...searchOptions } = given;
    // The search itself is the best judge of its options. It also flushes, which gives new entities their keys.
    const trial = () => searchEntities(em, entity, query, { ...searchOptions, limit: 1, hydrate: false } as never);
    await scope.coordinator.repairing(trial);
    const stored = await Definition.write(scope, query, given);

    const [old] = await store.find({ id: identity.id });
    if (old?.definition === stored.definition && old.entity === stored.entity && !old.problem) return describe(old, em);
    const keys = alerts ? await (await Definition.read(stored, em)).matchingKeys() : [];
    const row: SavedRow = {
      ...identity,
      ...stored,
      revision: randomId(),
      // Rows may be committed between the search above and the commit of this one.
      state: alerts ? 'behind' : 'silent',
      basis: basisOf(scope.keeper.target),
      problem: null,
      saved_at: Date.now(),
    };
    await store.put(row, keys).catch((error: unknown) => {
      throw syncErrors.failed(`save the search ${show(name)}`, error);
    });
    scope.coordinator.wake();
    return describe(row, em);
  }

  /** An owner's saved searches, by name. */
  async list(owner: SavedSearchOwner, options: UpkeepOptions = {}): Promise<SavedSearch[]> {
    checkOptionNames(options, ['schema']);
    const { em, store, ownerId } = this.locateOwner(owner, options);
    const searches: SavedSearch[] = [];
    for (const row of await store.find({ owner_id: ownerId })) {
      searches.push(describe(row, em, await Definition.read(row, em).then(() => undefined, messageOf)));
    }
    return searches.sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  /** Runs a saved search as `search` would. */
  async run<T extends object = Untyped, Hint extends string = never>(
    owner: SavedSearchOwner,
    name: string,
    options: RunSavedSearchOptions<T, Hint> = {},
  ): Promise<SearchResult<T, Loaded<T, Hint>>> {
    checkOptionNames(options, SEARCH_OPTIONS);
    const fixed = DEFINING_OPTIONS.find(option => option in options);
    if (fixed) throw savedErrors.fixedOption(fixed);
    const { em, store, identity } = this.locate(owner, name, options);
    const [row] = await store.find({ id: identity.id });
    if (!row) throw savedErrors.notFound(identity.owner, name);
    const definition = await Definition.read(row, em).catch((error: unknown) => {
      throw savedErrors.broken(namesOf(row, em), error);
    });
    const { alerts, ...saved } = definition.options;
    const all = { ...saved, ...options, orderBy: options.orderBy ?? saved.orderBy };
    const { coordinator, mapping } = definition.scope;
    const search = () => searchEntities(this.em, mapping.meta.class, definition.query, all as never);
    return (await coordinator.repairing(search)) as SearchResult<T, Loaded<T, Hint>>;
  }

  /** Removes a saved search, whose waiting alerts are then dropped. Returns whether there was one. */
  async remove(owner: SavedSearchOwner, name: string, options: UpkeepOptions = {}): Promise<boolean> {
    checkOptionNames(options, ['schema']);
    const { store, identity } = this.locate(owner, name, options);
    if ((await store.find({ id: identity.id })).length === 0) return false;
    await store.delete(identity.id).catch((error: unknown) => {
      throw syncErrors.failed(`remove the search ${show(name)}`, error);
    });
    return true;
  }

  /**
   * Calls `handler` whenever a committed write makes a row match a saved search that it did not match before. Set it
   * once, at start-up. Returns a function that takes it off again.
   */
  onMatch<T = Untyped>(handler: (match: SavedSearchMatch<T>) => unknown, options: OnMatchOptions = {}): () => void {
    if (typeof handler !== 'function') throw errors.invalidOption('handler', 'a function', handler);
    checkOptionNames(options, ['attempts', 'retryDelay']);
    const { attempts = 5, retryDelay = 1000 } = options;
    checkWholeNumber('attempts', attempts, 1, 100);
    if (!Number.isFinite(retryDelay) || retryDelay < 0) {
      throw errors.invalidOption('retryDelay', 'a number of milliseconds from 0 up', retryDelay);
    }
    return Alerts.start(coordinatorOf(this.em), { handler: handler as never, attempts, retryDelay });
  }

  private locate(owner: unknown, name: unknown, options: UpkeepOptions) {
    checkText('name', name);
    const found = this.locateOwner(owner, options);
    return {
      ...found,
      identity: { id: digest(found.ownerId, name), owner_id: found.ownerId, owner: found.text, name },
    };
  }

  private locateOwner(owner: unknown, options: UpkeepOptions) {
    const text = typeof owner === 'bigint' || Number.isFinite(owner) ? String(owner) : owner;
    checkText('owner', text);
    const caller = this.em.getContext(false);
    // Only `run` leaves entities in the caller's entity manager, so only it refuses the global one.
    const em = caller.global && !caller.config.get('allowGlobalContext') ? caller.fork() : caller;
    const asked = options.schema ?? em.schema ?? '';
    const schema = asked === (em.config.get('schema') ?? em.getPlatform().getDefaultSchemaName()) ? '' : asked;
    const store = new SavedStore(coordinatorOf(em).context.database.within(contextOf(em)));
    return { em, store, schema, text, ownerId: digest(schema, text) };
  }
}

function checkText(what: string, text: unknown): asserts text is string {
  const fits = typeof text === 'string' && text.length > 0 && text.length <= MAX_NAME_LENGTH;
  if (fits && text.isWellFormed() && !text.includes('\0')) return;
  throw errors.invalidOption(what, `a text of 1 to ${MAX_NAME_LENGTH} characters`, text);
}
