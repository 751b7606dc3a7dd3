import { hasCode, SearchError } from '../../errors.js';

/** Why a request failed. It decides whether, and how, the request is tried again. */
export type Failure = 'unreachable' | 'silent' | 'busy' | 'tooLarge' | 'refused';

const MAX_REASON_LENGTH = 400;
const failures = new WeakMap<object, Failure>();

export function failureOf(error: unknown): Failure | undefined {
  return failures.get(error as object);
}

export function isMissingIndex(error: unknown): error is SearchError {
  return hasCode(error, 'CORRUPT_INDEX');
}

/** Words the errors of one server. None has a `cause`, since a client's errors hold its credentials. */
export class ServerErrors {
  readonly #secrets: readonly string[];

  constructor(
    readonly product: string,
    private readonly address: string | undefined,
    secrets: readonly string[],
  ) {
    this.#secrets = secrets.filter(secret => secret !== '').sort((a, b) => b.length - a.length);
  }

  unreachable(reason: string): SearchError {
    return this.failed('unreachable', `cannot be reached (${this.clean(reason)}). Writes wait until it is back.`);
  }

  silent(ms: number): SearchError {
    return this.failed('silent', `did not answer within ${ms} ms. Check the server, or raise 'requestTimeout'.`);
  }

  partial(reason: string): SearchError {
    return this.failed('busy', `answered only in part (${this.clean(reason)}). Check its health, and try again.`);
  }

  status(status: number, reason: string): SearchError {
    if (/too_?many_?(nested_?)?clauses|maxClauseCount|too_?(many_buckets|complex)/i.test(reason)) {
      return new SearchError('LIMIT_EXCEEDED', `The search is too large for ${this.product}: ${this.clean(reason)}`);
    }
    if (status === 401 || (status === 403 && !reason.includes('block'))) {
      return this.failed('refused', `denied access (${status}). Check 'auth', and the user's rights.`);
    }
    const failure = status === 413 ? 'tooLarge' : status === 429 || status >= 500 ? 'busy' : 'refused';
    return this.failed(failure, `answered ${status}: ${this.clean(reason)}`);
  }

  rejected(reason: string): SearchError {
    return new SearchError('INVALID_VALUE', `${this.product} rejected the document: ${this.clean(reason)}`);
  }

  missingIndex(index: string): SearchError {
    return new SearchError('CORRUPT_INDEX', `${this.product} has no index '${index}'.`, { blob: index });
  }

  unsupported(feature: string): SearchError {
    const fix = 'Do without it, or use the embedded engine.';
    return new SearchError('UNSUPPORTED', `The ${this.product} back end does not support ${feature}. ${fix}`);
  }

  missingPackage(name: string): SearchError {
    return new SearchError('INVALID_OPTION', `The ${this.product} back end needs '${name}'. Run: npm install ${name}`);
  }

  private failed(failure: Failure, problem: string): SearchError {
    const server = this.address ? `${this.product} at ${this.address}` : this.product;
    const error = new SearchError('BACKEND_FAILED', `${server} ${problem}`);
    failures.set(error, failure);
    return error;
  }

  /** A server or a proxy may echo a request. */
  private clean(text: string): string {
    const hidden = this.#secrets.reduce((rest, secret) => rest.replaceAll(secret, '***'), text);
    return hidden
      .replace(/\/\/[^/\s]*@/g, '//')
      .replace(/\b(Basic|Bearer|ApiKey) [\w+/=.~-]{8,}/g, '$1 ***')
      .replace(/[\s\p{Cc}]+/gu, ' ')
      .slice(0, MAX_REASON_LENGTH);
  }
}

/** It never shows the value, which may hold credentials. */
export function invalidSetting(option: string, expected: string): SearchError {
  return new SearchError('INVALID_OPTION', `The back end's option '${option}' must be ${expected}.`);
}
