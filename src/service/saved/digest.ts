import { createHash } from 'node:crypto';

/** In hex, since some collations ignore case. */
export function digest(...parts: string[]): string {
  return createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, 32);
}
