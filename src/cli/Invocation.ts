import type { MikroORM } from '@mikro-orm/core';
import { choices, show } from '../errors.js';
import type { SearchService } from '../service/SearchService.js';
import { openOrm } from './config/openOrm.js';
import { openService } from './config/openService.js';
import { UsageError } from './errors.js';
import type { OptionValues } from './options.js';

/** One run of a command. It opens the ORM when first asked for it. */
export class Invocation {
  private orm: MikroORM | undefined;

  constructor(
    readonly options: OptionValues,
    readonly signal: AbortSignal,
  ) {}

  async service(): Promise<SearchService> {
    const { config, context, contextName, schema } = this.options;
    this.orm ??= await openOrm(config, context ?? contextName);
    return openService(this.orm.em.fork({ schema }));
  }

  /** The service takes a class's name wherever it takes the class, which its types do not say. */
  async entity(name: string | undefined): Promise<never> {
    const known = (await this.service()).inspector.indexes().map(index => index.entityName);
    if (name === undefined || known.includes(name)) return name as never;
    throw new UsageError(`There is no searchable entity ${show(name)}. ${choices(name, known, 'Entities')}`);
  }

  count(name: 'limit' | 'offset'): number | undefined {
    const text = this.options[name];
    if (text === undefined) return undefined;
    if (!/^\d+$/.test(text)) throw new UsageError(`--${name} must be a whole number, not ${show(text)}.`);
    return Number(text);
  }

  async close(): Promise<void> {
    await this.orm?.close(true);
  }
}
