import { setTimeout } from 'node:timers/promises';
import type { IndexTarget } from '../indexing/IndexTarget.js';
import type { BuildOptions, BuildOutcome } from './buildIndex.js';
import type { SyncContext } from './SyncContext.js';

const BUILD_POLL_MS = 100;

/** Decides when this process builds an index, so that callers and processes share one build. */
export class Builder {
  private building: Promise<BuildOutcome> | undefined;

  constructor(
    private readonly context: SyncContext,
    private readonly target: IndexTarget,
    private readonly build: (options: Omit<BuildOptions, 'beforePublish'>) => Promise<BuildOutcome>,
  ) {}

  async ensureBuilt(wait: boolean): Promise<void> {
    const { context, target } = this;
    while (!this.building && (await context.registry.isBeingBuilt(target))) {
      if (!wait) return;
      await setTimeout(BUILD_POLL_MS);
      context.closing.throwIfAborted();
    }
    if (!this.building && (await context.database.pulse()) && (await context.registry.published(target))) return;
    await (this.building ??= this.build({}).finally(() => (this.building = undefined)));
  }

  async rebuild(options: Pick<BuildOptions, 'signal' | 'onProgress'>): Promise<void> {
    while ((await this.build({ ...options, force: true })) === 'lost');
  }
}
