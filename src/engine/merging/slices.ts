import { setImmediate } from 'node:timers/promises';

/** Long work that yields wherever it can be paused. */
export type Work<Result> = Generator<void, Result, void>;

const SLICE_MS = 8;

export function runAtOnce<Result>(work: Work<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

/** The time that long work may take before it lets the event loop turn. */
export class Slice {
  private deadline = performance.now() + SLICE_MS;

  get isOver(): boolean {
    return performance.now() >= this.deadline;
  }

  async next(): Promise<void> {
    await setImmediate();
    this.deadline = performance.now() + SLICE_MS;
  }
}

export async function runInSlices<Result>(work: Work<Result>): Promise<Result> {
  for (const slice = new Slice(); ;) {
    const step = work.next();
    if (step.done) return step.value;
    if (slice.isOver) await slice.next();
  }
}
