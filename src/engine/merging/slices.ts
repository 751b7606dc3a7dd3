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

/** Lets the event loop turn between slices. */
export async function runInSlices<Result>(work: Work<Result>): Promise<Result> {
  for (let deadline = performance.now() + SLICE_MS; ;) {
    const step = work.next();
    if (step.done) return step.value;
    if (performance.now() < deadline) continue;
    await setImmediate();
    deadline = performance.now() + SLICE_MS;
  }
}
