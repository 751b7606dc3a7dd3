import { setTimeout } from 'node:timers/promises';
import { errors } from '../../errors.js';
import type { IndexTarget } from '../indexing/IndexTarget.js';
import { startHeartbeat } from '../registry/liveness.js';
import type { SyncContext } from './SyncContext.js';

const BUILD_POLL_MS = 100;

export interface BuildOptions {
  readonly signal?: AbortSignal;
  readonly onProgress?: (rows: number) => void;
}

/** What a back end does to build one registered index. The old index, if any, serves until it is published. */
export interface Build {
  /** Indexes every row, and tells `afterBatch` how many it has read. */
  fill(afterBatch: (rows: number) => void): Promise<Publish>;
  /** Clears away the index that was replaced, or else this one. */
  finish(published: boolean): Promise<void>;
  /** Clears away what a failed build has left. */
  abandon(aborted: boolean): Promise<void>;
}

/** Resolves to false when the registration expired or was cleared while the build ran. */
type Publish = () => Promise<boolean>;

/** Decides when this process builds an index, so that callers and processes share one build, and registers it. */
export class Builder {
  private building: Promise<boolean> | undefined;

  constructor(
    private readonly context: SyncContext,
    private readonly target: IndexTarget,
    private readonly buildOf: (id: string) => Build,
  ) {}

  async ensureBuilt(wait: boolean): Promise<void> {
    const { context, target } = this;
    while (!this.building && (await context.registry.isBeingBuilt(target))) {
      if (!wait) return;
      await setTimeout(BUILD_POLL_MS);
      context.closing.throwIfAborted();
    }
    if (!this.building && (await context.database.pulse()) && (await context.registry.published(target))) return;
    await (this.building ??= this.run({}, false).finally(() => (this.building = undefined)));
  }

  async rebuild(options: BuildOptions): Promise<void> {
    while (!(await this.run(options, true)));
  }

  /** Whether it published an index. Only `force` builds one while another exists or is being built. */
  private async run({ signal, onProgress }: BuildOptions, force: boolean): Promise<boolean> {
    const { context, target } = this;
    const { registry } = context;
    const checkSignal = () => {
      if (signal?.aborted) throw errors.aborted(signal.reason);
    };
    checkSignal();
    const registration = await registry.register(target, force);
    if (!registration) return false;
    const { id, replacesOtherMapping } = registration;
    if (replacesOtherMapping) context.warn(`Rebuilding the index of ${target.label}: its mapping has changed.`);

    const build = this.buildOf(id);
    const stopHeartbeat = startHeartbeat(() => registry.heartbeat(id));
    let published: boolean;
    try {
      const publish = await build.fill(rows => {
        onProgress?.(rows);
        checkSignal();
      });
      checkSignal();
      published = await publish();
    } catch (error) {
      // If this fails too, the registration expires by itself, and a later build clears away the rest.
      await registry
        .retire({ id })
        .then(() => build.abandon(signal?.aborted ?? false))
        .catch(() => undefined);
      throw error;
    } finally {
      stopHeartbeat();
    }
    await build.finish(published);
    return published;
  }
}
