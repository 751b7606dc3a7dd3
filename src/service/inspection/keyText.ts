import { types } from 'node:util';

/** A primary key as people type it, and as `inspector.document` takes it. A composite key is a JSON array. */
export function keyText(key: unknown): string {
  if (Array.isArray(key)) return JSON.stringify(key.map(part => (typeof part === 'number' ? part : keyText(part))));
  if (types.isDate(key)) return key.toJSON();
  return types.isUint8Array(key) ? Buffer.from(key).toString('hex') : String(key);
}

/** The tuple that `keyText` wrote. Anything else stays as it is, for the key's own check to refuse. */
export function compositeKeyOf(key: unknown): unknown {
  try {
    return typeof key === 'string' ? JSON.parse(key) : key;
  } catch {
    return key;
  }
}
