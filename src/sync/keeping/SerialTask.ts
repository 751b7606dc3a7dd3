/** Runs a task one at a time. Callers that arrive while it runs share the next run, which starts after they came. */
export class SerialTask<Result> {
  private last: Promise<unknown> = Promise.resolve();
  private waiting: Promise<Result> | undefined;

  constructor(private readonly task: () => Promise<Result>) {}

  run(): Promise<Result> {
    if (this.waiting) return this.waiting;
    const run = this.last.then(() => {
      this.waiting = undefined;
      return this.task();
    });
    this.last = run.catch(() => undefined);
    return (this.waiting = run);
  }
}
