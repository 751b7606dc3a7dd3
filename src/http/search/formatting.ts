import type { DateInterval } from '../../service/types.js';

/** A value as the page writes it. Numbers are not grouped, since they may be years or ids. */
export function formatValue(value: unknown): string {
  if (value === null || value === undefined) return '';
  if (Array.isArray(value)) return value.map(formatValue).filter(Boolean).join(', ');
  if (value instanceof Date)
    return (value.toJSON() ?? '').replace(/T00:00:00.000Z$/, '').replace(/T(.{5}).*/, ' $1 UTC');
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  if (typeof value === 'object') return formatValue(Object.values(value));
  return `${value as string | number | bigint}`;
}

export const formatDistance = (meters: number) => `${(meters / 1000).toFixed(meters < 10_000 ? 1 : 0)} km away`;

export function formatPeriod(moment: Date, interval: DateInterval, timeZone = 'UTC'): string {
  const format = (options: Intl.DateTimeFormatOptions) => moment.toLocaleString('en', { ...options, timeZone });
  if (interval === 'year') return format({ year: 'numeric' });
  if (interval === 'quarter')
    return `Q${Math.ceil(Number(format({ month: 'numeric' })) / 3)} ${format({ year: 'numeric' })}`;
  if (interval === 'month') return format({ year: 'numeric', month: 'long' });
  if (interval === 'hour') return format({ dateStyle: 'medium', timeStyle: 'short' });
  return (interval === 'week' ? 'Week of ' : '') + format({ dateStyle: 'medium' });
}

/** The start of a long text, cut between words where it has any. */
export function opening(text: string, length: number): string {
  if (text.length <= length) return text;
  const words = text.slice(0, length).replace(/\s+\S*$/, '');
  return `${words.toWellFormed()} …`;
}

/** Joins the highlighted fragments of a text, with an ellipsis wherever some of it is left out. */
export function passage(fragments: readonly string[], text: string): string {
  // The fragments are escaped, so only the stretches between their entities can be compared with the text.
  const stretches = fragments
    .join(' … ')
    .replace(/<\/?mark>/g, '')
    .split(/&#?\w+;| … /);
  const before = text.trimStart().startsWith(stretches[0]) ? '' : '… ';
  const after = text.trimEnd().endsWith(stretches.at(-1)!) ? '' : ' …';
  return before + fragments.join(' … ') + after;
}
