// Writes the samples of a format, once: `npx tsx test/formats/make.ts`. A released format's samples are never remade.
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { MikroORM } from '@mikro-orm/sqlite';
import Sqlite from 'better-sqlite3';
import { SearchIndex } from '../../src/engine/index.js';
import { fileStorage, SearchExtension, SearchService, type SearchExtensionOptions } from '../../src/index.js';
import { ALONE_SIZE, Angler, FIELDS, FOLDER, idsUpTo, Note, noteOf, ORM_SIZE, PLACE } from './sample.js';

/** Two segments, the first with deleted documents. */
async function makeAlone() {
  const index = await SearchIndex.open({ fields: FIELDS, storage: fileStorage(join(FOLDER, 'alone')) });
  for (const id of idsUpTo(ALONE_SIZE)) index.put(String(id), noteOf(id));
  await index.optimize();
  index.delete('50');
  index.put('8', { ...noteOf(8), place: PLACE });
  await index.close();
}

/** An index, a saved search, and two journal rows that neither has seen. */
async function makeUnderOrm(name: string, options: SearchExtensionOptions) {
  const scratch = mkdtempSync(join(tmpdir(), 'searchable-'));
  const dbName = join(scratch, 'sample.db');
  const open = (more = {}) =>
    MikroORM.init({
      entities: [Note, Angler],
      dbName,
      extensions: [SearchExtension.configure({ ...options, ...more })],
    });

  const orm = await open();
  await orm.schema.update();
  const em = orm.em.fork();
  const anglers = ['ada', 'ben'].map((name, i) => em.create(Angler, { id: i + 1, name }));
  for (const id of idsUpTo(ORM_SIZE)) {
    const { tags, ...note } = noteOf(id);
    em.create(Note, { id, ...note, angler: anglers[id === 9 ? 1 : 0] });
  }
  await em.flush();
  const service = new SearchService(em);
  service.savedSearches.onMatch(() => undefined);
  await service.sync();
  await service.savedSearches.save('ada', 'Birds', Note, 'herons', {
    where: { caught: { $gte: new Date('2020-02-01T00:00:00Z') } },
    orderBy: { id: 'desc' },
  });
  await service.sync();
  await orm.close();

  const writer = await open({ writeOnly: true });
  const changes = writer.em.fork();
  (await changes.findOneOrFail(Note, 1)).body = 'herons nesting';
  (await changes.findOneOrFail(Angler, 2)).name = 'benedict';
  await changes.flush();
  await writer.close();

  writeFileSync(join(FOLDER, `${name}.sql`), dump(dbName));
  rmSync(scratch, { recursive: true });
}

function dump(file: string): string {
  const database = new Sqlite(file);
  // The name of the machine that made the sample is of no use to it.
  database.exec(`update search_index set owner = 'sample'`);
  const parts = database.prepare(`select type, name, sql from sqlite_master where name not like 'sqlite%'`).all();
  const statements = parts.flatMap(({ type, name, sql }) => {
    if (type !== 'table') return [sql];
    const values = database.pragma(`table_info(${name})`).map(column => `quote("${column.name}")`);
    const rows = database.prepare(`select ${values.join(` || ', ' || `)} from ${name}`).pluck();
    return [sql, ...rows.all().map(row => `INSERT INTO ${name} VALUES (${row})`)];
  });
  database.close();
  return ['PRAGMA foreign_keys = OFF', 'BEGIN', ...statements, 'COMMIT', ''].join(';\n');
}

if (existsSync(FOLDER)) throw new Error(`${FOLDER} exists. A new format gets a folder of its own.`);
mkdirSync(FOLDER);
await makeAlone();
await makeUnderOrm('database', {});
await makeUnderOrm('files', { storage: fileStorage(join(FOLDER, 'files')) });
