/** What went wrong, for programs. A code keeps its meaning from release to release. */
export type SearchErrorCode =
  | 'INVALID_MAPPING'
  | 'INVALID_ANALYZER'
  | 'INVALID_OPTION'
  | 'INVALID_QUERY'
  | 'INVALID_VALUE'
  | 'QUERY_SYNTAX'
  | 'UNKNOWN_FIELD'
  | 'UNKNOWN_ANALYZER'
  | 'NOT_SEARCHABLE'
  | 'NOT_REGISTERED'
  | 'LIMIT_EXCEEDED'
  | 'MISSING_TABLES'
  | 'MISSING_TRIGGERS'
  | 'INDEXING_FAILED'
  | 'CORRUPT_INDEX'
  | 'UNSUPPORTED_FORMAT'
  | 'INDEX_MISMATCH'
  | 'COMMIT_CONFLICT'
  | 'STORAGE_FAILED'
  | 'DATABASE_FAILED'
  | 'BACKEND_FAILED'
  | 'NOT_FOUND'
  | 'BROKEN_SAVED_SEARCH'
  | 'ALERT_FAILED'
  | 'UNSUPPORTED'
  | 'TIMEOUT'
  | 'ABORTED'
  | 'CLOSED';

/** Facts about an error, for programs that would otherwise parse its message. */
export interface SearchErrorDetails {
  readonly entityName?: string;
  readonly field?: string;
  readonly key?: unknown;
  readonly blob?: string;
  /** The offset in a query string, from 0. */
  readonly position?: number;
  readonly cause?: unknown;
}

const BRAND = Symbol.for('mikro-orm-searchable.error');

/** Every error of this package. The message names what is wrong and the fix. */
export class SearchError extends Error {
  override readonly name = 'SearchError';
  declare readonly entityName?: string;
  declare readonly field?: string;
  declare readonly key?: unknown;
  declare readonly blob?: string;
  declare readonly position?: number;

  constructor(
    readonly code: SearchErrorCode,
    message: string,
    { cause, ...details }: SearchErrorDetails = {},
  ) {
    super(message, cause === undefined ? undefined : { cause });
    Object.assign(this, details);
    Object.defineProperty(this, BRAND, { value: true });
  }

  /** Holds across the ES module and CommonJS builds, which one process may both load. */
  static override [Symbol.hasInstance](value: unknown): value is SearchError {
    return typeof value === 'object' && value !== null && BRAND in value;
  }
}

export function hasCode(error: unknown, ...codes: SearchErrorCode[]): error is SearchError {
  return error instanceof SearchError && codes.includes(error.code);
}

/** Wording that several folders share. Each folder words its own errors in its `errors.ts`. */
export const errors = {
  unknownField: (owner: string, field: string, known: readonly string[]) =>
    new SearchError('UNKNOWN_FIELD', `${owner} has no search field '${field}'. ${choices(field, known, 'Fields')}`, {
      entityName: owner,
      field,
    }),

  invalidOption: (option: string, expected: string, value: unknown) =>
    new SearchError('INVALID_OPTION', `The option '${option}' must be ${expected}, not ${show(value)}.`),

  unknownOption: (option: string, known: readonly string[]) =>
    new SearchError('INVALID_OPTION', `There is no option '${option}'. ${choices(option, known, 'Options')}`),

  corrupt: (blob: string, reason: string) =>
    new SearchError('CORRUPT_INDEX', `The index is damaged: blob '${blob}' ${reason}. Rebuild the index.`, { blob }),

  aborted: (cause: unknown) => new SearchError('ABORTED', 'The operation was cancelled by its signal.', { cause }),

  closed: (what: string) => new SearchError('CLOSED', `${what} is closed. Open it again before using it.`),
};

/** Refuses a misspelt option, which would otherwise be ignored in silence. */
export function checkOptionNames(options: object, known: readonly string[]): void {
  if (typeof options !== 'object' || options === null) throw errors.invalidOption('options', 'an object', options);
  for (const name in options) if (!known.includes(name)) throw errors.unknownOption(name, known);
}

export function checkWholeNumber(option: string, value: unknown, least: number, most = Infinity): void {
  if (Number.isSafeInteger(value) && (value as number) >= least && (value as number) <= most) return;
  throw errors.invalidOption(option, `a whole number from ${least} ${most === Infinity ? 'up' : `to ${most}`}`, value);
}

/** Ends a message about an unknown name: "Did you mean 'title'? Fields: title, body." */
export function choices(name: string, known: readonly string[], label: string): string {
  const [nearest] = known
    .map(candidate => ({ candidate, distance: editDistance(name.slice(0, 64).toLowerCase(), candidate.toLowerCase()) }))
    .filter(({ distance }) => distance <= 2 && distance < name.length)
    .sort((a, b) => a.distance - b.distance);
  return `${nearest ? `Did you mean '${nearest.candidate}'? ` : ''}${label}: ${known.join(', ') || 'none'}.`;
}

/** A short rendering of any value, for messages. */
export function show(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  if (Array.isArray(value)) return 'an array';
  const type = (value.constructor as { name?: string } | undefined)?.name;
  if (type === 'Date') return Number.isNaN((value as Date).getTime()) ? 'an invalid Date' : 'a Date';
  return type && type !== 'Object' ? `an instance of ${type}` : 'an object';
}

export function messageOf(error: unknown): string {
  const message = (error as { message?: unknown } | null | undefined)?.message;
  return typeof message === 'string' ? message : show(error);
}

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(a[i] !== b[j])));
    row = next;
  }
  return row[b.length];
}
