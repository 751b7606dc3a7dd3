/* How the pages and the command line put figures and values. */

export { rounded } from '../../engine/planning/Explanation.js';

const BYTE_UNITS = ['B', 'kB', 'MB', 'GB', 'TB'];

export function sizeText(bytes: number): string {
  const power = Math.min(Math.floor(Math.log10(Math.max(bytes, 1)) / 3), BYTE_UNITS.length - 1);
  return `${(bytes / 1000 ** power).toFixed(power === 0 ? 0 : 1)} ${BYTE_UNITS[power]}`;
}

export function countText(count: number, noun?: string): string {
  const figure = count.toLocaleString('en');
  return noun === undefined ? figure : `${figure} ${noun}${count === 1 ? '' : 's'}`;
}

export function jsonText(value: unknown, indent?: number): string {
  return JSON.stringify(value, (_, part: unknown) => (typeof part === 'bigint' ? String(part) : part), indent);
}
