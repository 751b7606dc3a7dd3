/** A computation that reads a corpus. It is written once, for `SearchIndex`, which answers at once, and for back ends. */
export type Steps<Result> = Generator<unknown, Result, unknown>;

/** What `await` is to an async function. */
export function* answer<Value>(pending: Value | Promise<Value>): Steps<Value> {
  return (yield pending) as Value;
}

/** For a corpus that returns no promises. */
export function runNow<Result>(steps: Steps<Result>): Result {
  let step = steps.next();
  while (!step.done) step = steps.next(step.value);
  return step.value;
}

export async function run<Result>(steps: Steps<Result>): Promise<Result> {
  let step = steps.next();
  while (!step.done) step = steps.next(await step.value);
  return step.value;
}
