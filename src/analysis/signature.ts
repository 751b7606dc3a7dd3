import { createHash } from 'node:crypto';

/** A step's signature: its name and revision, and a digest of all else that decides its output. */
export function sign(name: string, ...settings: unknown[]): string {
  return `${name} ${createHash('sha256').update(JSON.stringify(settings)).digest('base64url').slice(0, 22)}`;
}

/**
 * Marks the part of a signature that an upgrade can change, and no definition: a version of Unicode, of a package, or
 * a later revision of a step. It goes outside of any digest.
 */
export function release(version: string): string {
  return ` «${version}»`;
}

/** What is left of a signature, or of a text that holds some, is equal for equal definitions in every installation. */
export function withoutReleases(signature: string): string {
  return signature.replace(/ «[^»]*»/g, '');
}
