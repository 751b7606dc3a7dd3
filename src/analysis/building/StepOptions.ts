import { analysisErrors } from '../errors.js';
import { readLines, wordsOf, type Line } from '../wordLists/readLines.js';

/** Reads and checks the options of one step. The names that nobody asked for are the misspelt ones. */
export class StepOptions {
  private readonly known = new Set<string>();

  /** `step` names it for error messages: "the filter 'stop'". */
  constructor(
    private readonly step: string,
    private readonly values: Readonly<Record<string, unknown>>,
  ) {}

  /** Undefined when the option is not given. */
  get<T>(name: string, expected: string, holds: (value: unknown) => boolean): T | undefined {
    this.known.add(name);
    const value = this.values[name];
    if (value !== undefined && !holds(value)) throw this.invalid(name, expected);
    return value as T | undefined;
  }

  required<T>(name: string, expected: string, holds: (value: unknown) => boolean): T {
    const value = this.get<T>(name, expected, holds);
    if (value === undefined) throw this.invalid(name, expected);
    return value;
  }

  boolean(name: string, fallback: boolean): boolean {
    return this.get<boolean>(name, 'true or false', value => typeof value === 'boolean') ?? fallback;
  }

  integer(name: string, least: number): number | undefined {
    return this.get(
      name,
      `a whole number of at least ${least}`,
      value => Number.isInteger(value) && Number(value) >= least,
    );
  }

  /** `min` and `max`. A default gives way to the other bound, where that is given. */
  sizes(least: number, defaults: { min: number; max: number }): { min: number; max: number } {
    const givenMin = this.integer('min', least);
    const givenMax = this.integer('max', givenMin ?? least);
    const min = givenMin ?? Math.min(defaults.min, givenMax ?? Infinity);
    return { min, max: givenMax ?? Math.max(defaults.max, min) };
  }

  choice<T extends string>(name: string, choices: readonly T[]): T | undefined {
    return this.get(name, `one of ${choices.join(', ')}`, value => choices.includes(value as T));
  }

  strings(name: string): readonly string[] | undefined {
    return this.get(name, 'an array of strings', value => Array.isArray(value) && value.every(isString));
  }

  /** The lines of `file`. */
  fileLines(): Line[] | undefined {
    const file = this.get<string | URL>(
      'file',
      'a path or a file URL',
      value => isString(value) || value instanceof URL,
    );
    const encoding = this.get<string>('encoding', "the name of an encoding, such as 'windows-1252'", isEncoding);
    return file === undefined ? undefined : readLines(file, encoding);
  }

  /** The words of `words` and of `file`; undefined when neither is given. */
  words(): string[] | undefined {
    const [words, lines] = [this.strings('words'), this.fileLines()];
    return words || lines ? [...(words ?? []), ...wordsOf(lines ?? [])] : undefined;
  }

  /** A misspelt option is the likelier cause, so it is reported first. */
  missingList(name: string): never {
    this.refuseUnknown();
    throw analysisErrors.missingList(this.step, name);
  }

  refuseUnknown(): void {
    const unknown = Object.keys(this.values).find(name => !this.known.has(name));
    if (unknown !== undefined) throw analysisErrors.unknownOption(this.step, unknown, [...this.known]);
  }

  private invalid(name: string, expected: string): Error {
    return analysisErrors.invalidOption(this.step, name, expected, this.values[name]);
  }
}

interface ReadStep<Type extends string> {
  readonly type: Type;
  readonly options: StepOptions;
}

/** Reads a step's name, or its object with a `type`. */
export function readStep<Type extends string>(
  kind: string,
  given: unknown,
  types: Record<Type, unknown>,
): ReadStep<Type> {
  const { type, ...values } = (isString(given) ? { type: given } : (given ?? {})) as Record<string, unknown>;
  if (!isString(type)) throw analysisErrors.notAStep(kind, given);
  if (!Object.hasOwn(types, type)) throw analysisErrors.unknownStep(kind, type, Object.keys(types));
  return { type: type as Type, options: new StepOptions(`the ${kind} '${type}'`, values) };
}

export const isString = (value: unknown): value is string => typeof value === 'string';

function isEncoding(value: unknown): boolean {
  try {
    return isString(value) && Boolean(new TextDecoder(value));
  } catch {
    return false;
  }
}
