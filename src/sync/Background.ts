import { AsyncLocalStorage } from 'node:async_hooks';
import { setTimeout as sleep } from 'node:timers/promises';

/** Captured when the module loads, so that it holds no request's or transaction's context. */
const outsideCallers = AsyncLocalStorage.snapshot();

/** Tracks work that belongs to no caller, so that it can be paused and waited for. Its timers keep no process alive. */
export class Background {
  private readonly running = new Set<Promise<unknown>>();
  private readonly timers = new Map<() => Promise<void>, NodeJS.Timeout>();
  private pauses = 0;
  private stopped = false;

  constructor(readonly onError: (error: unknown) => void) {}

  /** Runs shared work outside the caller's async context. The caller gets its result and its failure. */
  run<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = outsideCallers(work);
    const forget = () => this.running.delete(tracked);
    const tracked: Promise<unknown> = result.then(forget, forget);
    this.running.add(tracked);
    return result;
  }

  /** Runs `task` after a delay, unless it is scheduled already. */
  schedule(task: () => Promise<void>, delay: number): void {
    if (this.stopped || this.timers.has(task)) return;
    const start = () => {
      this.timers.delete(task);
      if (this.pauses > 0) this.schedule(task, delay);
      else this.run(task).catch(this.onError);
    };
    this.timers.set(task, outsideCallers(() => setTimeout(start, delay)).unref());
  }

  /** Runs `work` while no scheduled task does. */
  async pausedFor<Result>(work: () => Promise<Result>, patience: number): Promise<Result> {
    this.pauses++;
    try {
      if (this.pauses === 1) await this.idle(patience);
      return await work();
    } finally {
      this.pauses--;
    }
  }

  /** Schedules nothing from now on. */
  stop(): void {
    this.stopped = true;
    this.timers.forEach(timer => clearTimeout(timer));
    this.timers.clear();
  }

  /** Waits for running work, but only for `patience` ms: it may be waiting for a transaction that never ends. */
  async idle(patience: number): Promise<void> {
    if (this.running.size === 0) return;
    const done = new AbortController();
    const drained = async () => {
      while (this.running.size > 0) await Promise.all(this.running);
    };
    await Promise.race([drained(), sleep(patience, undefined, { signal: done.signal }).catch(() => undefined)]);
    done.abort();
  }
}
