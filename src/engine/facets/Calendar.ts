import type { DateInterval } from './options.js';

const HOUR = 3_600_000;
const DAY = 24 * HOUR;
const MONTHS = { year: 12, quarter: 3, month: 1 };
const MAX_TIME = 8.64e15;

/** Making a format costs more than a search. */
const formats = new Map<string, Intl.DateTimeFormat>();

/** Cuts time into periods as the clocks of one time zone do. Times are milliseconds since 1970. */
export class Calendar {
  private readonly format: Intl.DateTimeFormat | undefined;

  /** Throws a RangeError for an unknown time zone. */
  constructor(
    private readonly interval: DateInterval,
    timeZone: string,
  ) {
    if (timeZone === 'UTC') return;
    const name = timeZone.toLowerCase();
    this.format = formats.get(name) ?? new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
    formats.set(name, this.format);
  }

  /** The start of the period that holds `time`, and the start of the next. */
  periodOf(time: number): [number, number] {
    const { interval } = this;
    const clock = time + this.offsetAt(time);
    if (interval === 'hour') {
      const start = time - (clock - Math.floor(clock / HOUR) * HOUR);
      return [start, start + HOUR];
    }
    const start = new Date(Math.floor(clock / DAY) * DAY);
    const end = new Date(start);
    if (interval === 'day' || interval === 'week') {
      if (interval === 'week') start.setTime(start.getTime() - ((start.getUTCDay() + 6) % 7) * DAY);
      end.setTime(start.getTime() + (interval === 'week' ? 7 : 1) * DAY);
    } else {
      const month = start.getUTCMonth() - (start.getUTCMonth() % MONTHS[interval]);
      start.setUTCMonth(month, 1);
      end.setUTCMonth(month + MONTHS[interval], 1);
    }
    // The first and the last period that a Date can hold are cut short.
    return [this.firstTimeAt(start.getTime()) ?? -MAX_TIME, this.firstTimeAt(end.getTime()) ?? MAX_TIME + 1];
  }

  /** When the clocks first show `clock` or later: a change of offset may skip midnight, or repeat it. */
  private firstTimeAt(clock: number): number | undefined {
    if (Number.isNaN(clock)) return undefined;
    const candidates = [clock - DAY, clock + DAY].map(near => clock - this.offsetAt(near)).sort((a, b) => a - b);
    return candidates.find(time => time + this.offsetAt(time) >= clock) ?? candidates[1];
  }

  private offsetAt(time: number): number {
    const text = this.format?.format(Math.max(-MAX_TIME, Math.min(time, MAX_TIME))) ?? '';
    const [, sign, hours = 0, minutes = 0, seconds = 0] = /GMT([+−-])(\d+):(\d+)(?::(\d+))?/.exec(text) ?? [];
    const offset = ((Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000;
    return sign === '+' ? offset : -offset;
  }
}
