import { describe, expect, test } from '@jest/globals';
import { EntitySchema } from '@mikro-orm/core';
import { Migration, Migrator } from '@mikro-orm/migrations';
import { defineSearchable, SearchExtension } from '../../src/index.js';
import { newDatabase, openOrm, scratchFolder } from '../support/orm.js';
import { useServer } from './support/useServer.js';

/** The class that a generated file holds. */
function toMigration({ up, down }, name) {
  class Generated extends Migration {
    up = () => up.filter(Boolean).forEach(sql => this.addSql(sql));
    down = () => down.filter(Boolean).forEach(sql => this.addSql(sql));
  }
  return { name, class: Generated };
}

describe.each(['sqlite', 'postgresql', 'mariadb', 'mysql'])('generated migrations on %s', name => {
  const server = name === 'sqlite' ? { url: null } : useServer(name);

  test.each([true, false])('add, keep, remove and restore tables and triggers (snapshot: %s)', async snapshot => {
    const database = newDatabase(server.url);
    const path = scratchFolder();
    const migrationsList = [];
    const errors = [];
    let nextId = 1;

    /** Starts a version of the application, then generates and runs its migration. */
    async function deploy(triggers, rank) {
      const properties = {
        id: { type: 'number', primary: true },
        text: { type: 'string' },
        rank: { type: rank, nullable: true },
      };
      const Note = new EntitySchema({ name: 'Note', properties });
      defineSearchable(Note, { fields: { text: {} } });
      const options = {
        database,
        schema: false,
        extensions: [Migrator, SearchExtension.configure({ triggers, onError: error => errors.push(error) })],
        migrations: { path, snapshot, migrationsList, silent: true },
      };
      const generator = (await openOrm([Note], options)).orm.migrator;
      const { diff } = await (migrationsList.length === 0 ? generator.createInitial() : generator.create());
      migrationsList.push(toMigration(diff, `step${migrationsList.length}`));
      const app = await openOrm([Note], options);
      const { migrator } = app.orm;
      await migrator.up();
      expect([await migrator.checkSchema(), await app.orm.schema.getUpdateSchemaSQL()]).toEqual([false, '']);
      return {
        migrator,
        async seesRawInsert() {
          const id = nextId++;
          await app.service.sync();
          await app.sql(`insert into note (id, text) values (${id}, 'raw')`);
          return (await app.keys(Note, 'raw')).includes(id);
        },
      };
    }

    expect(await (await deploy(true, 'number')).seesRawInsert()).toBe(true);
    expect(await (await deploy(true, 'string')).seesRawInsert()).toBe(true);
    const off = await deploy(false, 'string');
    expect(await off.seesRawInsert()).toBe(false);
    await off.migrator.down();
    expect(await off.seesRawInsert()).toBe(true);
    await off.migrator.up();
    const on = await deploy(true, 'string');
    expect([await on.seesRawInsert(), errors]).toEqual([true, []]);
    await on.migrator.down({ to: 0 });
  });
});
