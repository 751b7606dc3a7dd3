import { types } from 'node:util';
import { RawQueryFragment, Reference, Utils, wrap, type EntityManager } from '@mikro-orm/core';
import { show } from '../../errors.js';
import { KeyCodec } from '../../mapping/KeyCodec.js';
import { coordinatorOf } from '../coordinatorOf.js';
import { savedErrors } from './errors.js';

/* The values of conditions, as JSON. What JSON has no form for, and every array, is a list that starts with a tag. */

type Tagged = readonly [tag: string, ...parts: unknown[]];

/** Ends the walk through a value that contains itself. */
const MAX_DEPTH = 250;

/** `path` names the value in messages. */
export function toStored(value: unknown, em: EntityManager, path: string, depth = 0): unknown {
  if (depth > MAX_DEPTH) throw savedErrors.notStorable(path.slice(0, 60), 'a value that is nested so deeply');
  if (value === undefined) return ['undefined'];
  if (value === null || typeof value === 'boolean' || Number.isFinite(value)) return value;
  if (typeof value === 'number' || typeof value === 'bigint') return [typeof value, String(value)];
  if (isRaw(value)) throw savedErrors.notStorable(path, 'raw SQL');
  if (typeof value === 'string') return value;
  if (Array.isArray(value)) return ['array', ...value.map((item, i) => toStored(item, em, `${path}.${i}`, depth + 1))];
  if (types.isDate(value) && !Number.isNaN(value.getTime())) return ['date', value.toISOString()];
  if (types.isRegExp(value)) return ['regexp', value.source, value.flags];
  if (types.isUint8Array(value)) return ['bytes', Buffer.from(value).toString('base64')];
  if (isObjectId(value)) return ['objectId', value.toHexString()];

  const target: unknown = Reference.isReference(value) ? value.unwrap() : value;
  if (Utils.isEntity<object>(target)) {
    const meta = wrap(target, true).__meta;
    const parts = KeyCodec.of(meta, em.getPlatform()).partsOfEntity(target);
    if (!parts) throw savedErrors.notStorable(path, `a new ${meta.className}, which has no key yet,`);
    return ['entity', meta.className, ...parts];
  }
  if (!Utils.isPlainObject(value)) throw savedErrors.notStorable(path, show(value));
  if (Reflect.ownKeys(value).some(key => typeof key === 'symbol' || isRaw(key))) {
    throw savedErrors.notStorable(path, 'raw SQL');
  }
  return mapValues(value, (item, key) => toStored(item, em, path ? `${path}.${key}` : key, depth + 1));
}

/** Entities come back as references in `em`. */
export function fromStored(stored: unknown, em: EntityManager): unknown {
  if (typeof stored !== 'object' || stored === null) return stored;
  if (!Array.isArray(stored)) return mapValues(stored, item => fromStored(item, em));
  const [tag, ...parts] = stored as unknown as Tagged;
  const [text, ...rest] = parts as string[];
  switch (tag) {
    case 'array':
      return parts.map(item => fromStored(item, em));
    case 'undefined':
      return undefined;
    case 'number':
      return Number(text);
    case 'bigint':
      return BigInt(text);
    case 'date':
      return new Date(text);
    case 'regexp':
      return new RegExp(text, rest[0]);
    case 'bytes':
      return Buffer.from(text, 'base64');
    case 'objectId':
      return em.getPlatform().denormalizePrimaryKey(text);
    case 'entity': {
      const meta = coordinatorOf(em).catalog.metadataOf(text);
      const codec = KeyCodec.of(meta, em.getPlatform());
      return em.getReference<object>(meta.class, codec.primaryKeyOf(codec.keyOf(rest)!) as never);
    }
    default:
      throw savedErrors.newerForm(tag);
  }
}

function isRaw(value: unknown): boolean {
  return value instanceof RawQueryFragment || RawQueryFragment.isKnownFragment(value);
}

function isObjectId(value: unknown): value is { toHexString(): string } {
  return (value as { _bsontype?: unknown })._bsontype === 'ObjectId';
}

function mapValues(object: object, map: (value: unknown, key: string) => unknown): object {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, map(value, key)]));
}
