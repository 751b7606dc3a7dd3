import type { Invocation } from './Invocation.js';
import type { OptionName } from './options.js';

export interface Command {
  readonly about: string;
  /** `<needed>`, `[optional]`; the last may end in `...` to take the rest. */
  readonly operands: readonly string[];
  readonly options: readonly OptionName[];
  readonly example: string;
  run(invocation: Invocation, operands: string[]): Promise<Outcome>;
}

export interface Outcome {
  /** What `--json` prints. */
  readonly facts: unknown;
  readonly lines: readonly string[];
  /** The command ran, and found something wrong. */
  readonly failed?: boolean;
}
