import { messageOf, type SearchError } from '../errors.js';

const LINES_PER_PERIOD = 10;
const PERIOD = 60_000;

/** Hands every background failure to `onError`. Without one it logs them, but not a line for each of a million rows. */
export class Reporter {
  /** By error code and entity. */
  private readonly periods = new Map<string, { start: number; count: number }>();

  constructor(
    private readonly onError: ((error: SearchError) => unknown) | undefined,
    private readonly log: (message: string) => void,
  ) {}

  report(error: SearchError): void {
    const { onError } = this;
    if (!onError) return this.logCapped(error, error.message);
    new Promise(resolve => resolve(onError(error))).catch((failure: unknown) => {
      this.logCapped(error, `onError failed (${messageOf(failure)}) on: ${error.message}`);
    });
  }

  private logCapped({ code, entityName }: SearchError, message: string): void {
    const kind = entityName === undefined ? `${code} errors` : `${code} errors of ${entityName}`;
    const now = performance.now();
    let period = this.periods.get(kind);
    if (!period || now - period.start >= PERIOD) this.periods.set(kind, (period = { start: now, count: 0 }));
    if (++period.count <= LINES_PER_PERIOD) return this.log(message);
    if (period.count > LINES_PER_PERIOD + 1) return;
    const listed = code === 'INDEXING_FAILED' ? ', and searchService.stats() lists the rows' : '';
    this.log(`Further ${kind} are not logged for up to a minute. The option onError gets them all${listed}.`);
  }
}
