import { errors } from '../../errors.js';

/** Units of work between two looks at the clock. */
const TICKS = 128;

/** Unwinds a search whose time is up. Nothing that was half worked out, such as an exclusion, is then taken for a match. */
export class TimeIsUp extends Error {}

/** A search's `timeout` and `signal`. */
export class Deadline {
  static readonly NONE = new Deadline(undefined, undefined);

  passed = false;
  private end: number;
  private ticks = TICKS;

  constructor(
    timeout: number | undefined,
    private readonly signal: AbortSignal | undefined,
  ) {
    this.end = timeout === undefined ? Infinity : performance.now() + timeout;
  }

  get isTimed(): boolean {
    return this.end !== Infinity;
  }

  /** Counts a unit of work. */
  tick(): void {
    if (--this.ticks <= 0) this.check();
  }

  check(): void {
    this.ticks = TICKS;
    if (this.signal?.aborted) throw errors.aborted(this.signal.reason);
    if (!this.isTimed || performance.now() < this.end) return;
    this.passed = true;
    throw new TimeIsUp();
  }

  /** Does `work`, or gives `fallback` when the time is up before it ends. */
  within<Result>(work: () => Result, fallback: Result): Result {
    try {
      this.check();
      return work();
    } catch (error) {
      if (error instanceof TimeIsUp) return fallback;
      throw error;
    }
  }

  /** Does `work` with no time limit. */
  suspended<Result>(work: () => Result): Result {
    const { end } = this;
    this.end = Infinity;
    try {
      return work();
    } finally {
      this.end = end;
    }
  }
}
