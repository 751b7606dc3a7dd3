import 'reflect-metadata';
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { parseArgs } from 'node:util';
import { ReflectMetadataProvider } from '@mikro-orm/decorators/legacy';
import { MikroORM } from '@mikro-orm/sqlite';
import { SearchExtension, SearchService } from 'mikro-orm-searchable';
import { createApp } from './app.js';
import { ImportedFile } from './entities/ImportedFile.js';
import { Posting } from './entities/Posting.js';
import { addSamples, importPostings } from './importPostings.js';

const orm = await MikroORM.init({
  entities: [Posting, ImportedFile],
  dbName: process.env.DB_FILE ?? 'job-board.db',
  metadataProvider: ReflectMetadataProvider,
  extensions: [SearchExtension],
});

try {
  const { import: file } = parseArgs({ options: { import: { type: 'string' } } }).values;
  await orm.schema.update();
  if (file === undefined) {
    await addSamples(orm.em.fork());
  } else {
    const count = await importPostings(orm.em.fork(), file);
    console.log(count === undefined ? `${file} was imported before` : `Imported ${count} postings from ${file}`);
  }
  await new SearchService(orm.em).sync(); // Optional: spares the first search the wait.

  const server = createApp(orm).listen(Number(process.env.PORT ?? 3000), '127.0.0.1');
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
