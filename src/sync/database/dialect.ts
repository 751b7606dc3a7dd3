import type { Platform } from '@mikro-orm/core';

export type Dialect = 'sqlite' | 'postgresql' | 'mysql' | 'mongodb' | 'other';

const DIALECTS: readonly [RegExp, Dialect][] = [
  [/sqlite|libsql/i, 'sqlite'],
  [/postgre|pglite/i, 'postgresql'],
  [/mysql|mariadb/i, 'mysql'],
  [/mongo/i, 'mongodb'],
];

/** By the names of the platform's classes, since importing the drivers would make them dependencies. */
export function dialectOf(platform: Platform): Dialect {
  for (let type: unknown = platform.constructor; typeof type === 'function'; type = Object.getPrototypeOf(type)) {
    const { name } = type;
    const known = DIALECTS.find(([pattern]) => pattern.test(name));
    if (known) return known[1];
  }
  return 'other';
}
