import type { MikroORM } from '@mikro-orm/core';
import { Catalog } from '../sync/Catalog.js';
import { Coordinator } from '../sync/Coordinator.js';
import { dialectOf } from '../sync/database/dialect.js';
import { SqlDatabase } from '../sync/database/SqlDatabase.js';
import { pluginEntities } from '../sync/database/tables.js';
import { JournalSubscriber } from '../sync/journal/JournalSubscriber.js';
import { toSettings, type SearchExtensionOptions, type SyncSettings } from '../sync/settings.js';
import { triggerErrors } from '../sync/triggers/errors.js';
import { extendSchemaGenerator } from '../sync/triggers/extendSchemaGenerator.js';
import { Triggers } from '../sync/triggers/Triggers.js';
import { EXTENSION_NAME, type Installed } from './coordinatorOf.js';
import { serviceErrors } from './errors.js';
import { forEachSchemaGenerator, install, SCHEMA_CHANGES } from './ormVersions.js';

/** Any driver's ORM. Its type is loose so that both major versions fit. */
interface AnyOrm {
  readonly config: object;
}

/** Adds search to an ORM: `extensions: [SearchExtension]`, or `[SearchExtension.configure({ … })]`. */
export class SearchExtension {
  /** Called by the ORM. */
  static register(orm: AnyOrm): void {
    register(orm as MikroORM, toSettings({}));
  }

  /** The extension with options, which are checked at once. */
  static configure(options: SearchExtensionOptions = {}): { register(orm: AnyOrm): void } {
    const settings = toSettings(options);
    return { register: orm => register(orm as MikroORM, settings) };
  }
}

function register(orm: MikroORM, settings: SyncSettings): void {
  if (orm.config.getExtension(EXTENSION_NAME)) throw serviceErrors.registeredTwice();
  const platform = orm.config.getPlatform();
  let catalog: Catalog;
  let triggers: Triggers | undefined;
  let current: Coordinator | undefined;
  const coordinator = (): Coordinator => (current ??= new Coordinator(orm, catalog, settings, subscriber, triggers));
  const subscriber = new JournalSubscriber(coordinator);
  const installed: Installed = { coordinator };
  orm.config.registerExtension(EXTENSION_NAME, () => installed);

  install(orm, {
    entities: pluginEntities(dialectOf(platform)),
    subscriber,
    onReady(entities) {
      catalog = new Catalog(entities, platform, settings);
      triggers = Triggers.of(new SqlDatabase(orm.config.getDriver()), catalog, settings.triggers);
      // Also with the option off: the next update then removes them.
      if (triggers) forEachSchemaGenerator(orm, generator => extendSchemaGenerator(generator, triggers!));
      else if (settings.triggers) throw triggerErrors.unsupported();
      for (const method of SCHEMA_CHANGES)
        around(orm.schema, method, change => coordinator().whileSchemaChanges(change));
    },
  });

  // The ORM has no hook for closing.
  around(orm, 'close', async close => {
    await current?.close();
    await close();
    current = undefined;
  });
}

function around(target: object, method: string, wrapper: (call: () => Promise<unknown>) => Promise<unknown>): void {
  const methods = target as Record<string, ((...args: unknown[]) => Promise<unknown>) | undefined>;
  const original = methods[method];
  if (original) methods[method] = (...args) => wrapper(() => original.apply(target, args));
}
