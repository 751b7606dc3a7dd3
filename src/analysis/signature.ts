import { createHash } from 'node:crypto';

/** A step's signature: its name and revision, and a digest of all else that decides its output. */
export function sign(name: string, ...settings: unknown[]): string {
  return `${name} ${createHash('sha256').update(JSON.stringify(settings)).digest('base64url').slice(0, 22)}`;
}
