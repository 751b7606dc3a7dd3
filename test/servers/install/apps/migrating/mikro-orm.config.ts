import { Migrator } from '@mikro-orm/migrations';
import { TsMorphMetadataProvider } from '@mikro-orm/reflection';
import { defineConfig } from '@mikro-orm/sqlite';
import { SearchExtension } from 'mikro-orm-searchable';

export default defineConfig({
  entities: ['dist/entities'],
  entitiesTs: ['src/entities'],
  dbName: 'app.db',
  metadataProvider: TsMorphMetadataProvider,
  migrations: { path: 'migrations', emit: 'cjs' },
  extensions: [Migrator, SearchExtension.configure({ triggers: true })],
});
