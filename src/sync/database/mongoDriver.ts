import { ChangeSetType, type ChangeSet, type IDatabaseDriver } from '@mikro-orm/core';
import { isObjectId } from '../../mapping/properties.js';
import { dialectOf } from './dialect.js';

export type MongoDocument = Record<string, unknown>;

/** The part of the MongoDB driver's collection that is used, so that the driver need not be a dependency. */
export interface MongoCollection {
  find(filter: object, options: object): { toArray(): Promise<MongoDocument[]> };
  countDocuments(filter: object, options: object): Promise<number>;
  insertMany(documents: object[], options?: object): Promise<unknown>;
  updateMany(filter: object, update: object, options?: object): Promise<{ matchedCount: number }>;
  deleteMany(filter: object, options?: object): Promise<unknown>;
}

interface MongoConnection {
  ensureConnection(): Promise<void>;
  getClient(): { options: { pkFactory: { createPk(): unknown } } };
  getDb(): { collection(name: string, options: object): MongoCollection };
}

/** It reads from the primary. */
export async function mongoCollection(driver: IDatabaseDriver, name: string): Promise<MongoCollection> {
  const connection = driver.getConnection('write') as unknown as MongoConnection;
  await connection.ensureConnection();
  return connection.getDb().collection(name, { readPreference: 'primary' });
}

/** Plain binary data as bytes. The driver's `promoteBuffers` would take UUIDs too, which then equal no stored one. */
export function unwrapBinary(value: unknown): unknown {
  const binary = value as { sub_type?: number; value(): Uint8Array } | null | undefined;
  return binary?.sub_type === 0 ? binary.value() : value;
}

/**
 * Gives a new document the ObjectId that the driver would, and returns it; undefined for any other change. A batch of
 * inserts that fails keeps its first documents, and their entities never learn their keys.
 */
export function reserveObjectId(driver: IDatabaseDriver, { type, meta, payload }: ChangeSet<object>): unknown {
  const [key] = meta.getPrimaryProps();
  if (type !== ChangeSetType.CREATE || !isObjectId(key) || (payload as MongoDocument)[key.name]) return undefined;
  if (dialectOf(driver.getPlatform()) !== 'mongodb') return undefined;
  const { pkFactory } = (driver.getConnection('write') as unknown as MongoConnection).getClient().options;
  return ((payload as MongoDocument)[key.name] = pkFactory.createPk());
}
