import 'reflect-metadata';
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { parseArgs } from 'node:util';
import { ReflectMetadataProvider } from '@mikro-orm/decorators/legacy';
import { MikroORM } from '@mikro-orm/sqlite';
import { SearchExtension, SearchService } from 'mikro-orm-searchable';
import { createApp } from './app.js';
import { Alert } from './entities/Alert.js';
import { Company } from './entities/Company.js';
import { ImportedFile } from './entities/ImportedFile.js';
import { Posting } from './entities/Posting.js';
import { Skill } from './entities/Skill.js';
import { addSamples, importPostings } from './importing/importPostings.js';

const orm = await MikroORM.init({
  entities: [Posting, Company, Skill, Alert, ImportedFile],
  dbName: process.env.DB_FILE ?? 'job-board.db',
  metadataProvider: ReflectMetadataProvider,
  extensions: [SearchExtension],
});

try {
  const text = { type: 'string' } as const;
  const { import: file, ...hints } = parseArgs({ options: { import: text, encoding: text, dates: text } }).values;
  await orm.em.execute('pragma journal_mode = wal'); // SQLite then commits without waiting for the disk.
  await orm.schema.update();
  if (file === undefined) {
    await addSamples(orm.em.fork());
  } else {
    const count = await importPostings(orm.em.fork(), file, hints);
    console.log(count === undefined ? `${file} was imported before` : `Imported ${count} postings from ${file}`);
  }
  const searchService = new SearchService(orm.em);
  const app = await createApp(orm.em, searchService);
  await searchService.sync(); // Optional: spares the first search the wait.

  const server = app.listen(Number(process.env.PORT ?? 3000), '127.0.0.1');
  // At the default of 5 seconds, a busy server drops connections on which a request is already waiting.
  server.keepAliveTimeout = 120_000;
  await once(server, 'listening');
  console.log(`Listening on http://127.0.0.1:${(server.address() as AddressInfo).port}/search?q=engineer`);
  await Promise.race([once(process, 'SIGINT'), once(process, 'SIGTERM')]);
  server.close().closeAllConnections();
} catch (error) {
  console.error(`Cannot start: ${(error as Error).message}`);
  process.exitCode = 1;
} finally {
  await orm.close();
}
