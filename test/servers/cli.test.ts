import { once } from 'node:events';
import { join } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import Database from 'better-sqlite3';
import { installedWith } from '../cli/project.js';

const onVersion7 = installedWith(7);
const onVersion6 = installedWith(6);

/** Source that defines `configFor(entityName)`, whose database gets its tables when the ORM starts. */
const preamble = driver => `
  import { EntitySchema, MikroORM, defineConfig } from '@mikro-orm/${driver}';
  import { defineSearchable, SearchExtension } from 'mikro-orm-searchable';
  async function configFor(name) {
    const text = { type: 'string' };
    const properties = { id: { type: 'number', primary: true }, subject: text };
    const schema = new EntitySchema({ name, tableName: 'note', properties });
    const value = ({ subject }) => subject === 'unreadable' ? subject.missing.length : subject;
    defineSearchable(schema, { analyzer: 'english', fields: { subject: { store: true, value } } });
    const config = defineConfig({ entities: [schema], dbName: 'app.db', extensions: [SearchExtension], debug: true });
    const orm = await MikroORM.init({ ...config, debug: false });
    await (orm.schema.update ?? orm.schema.updateSchema).call(orm.schema);
    await orm.close();
    return config;
  }`;
const configOf = (exported, driver = 'sqlite') => `${preamble(driver)}\nexport default ${exported};`;

async function notes(...subjects) {
  const project = onVersion7({
    'package.json': { type: 'module' },
    'mikro-orm.config.js': configOf("configFor('Note')"),
  });
  const database = () => new Database(join(project.folder, 'app.db'));
  const sql = (statement, ...values) => {
    const connection = database();
    connection.prepare(statement).run(...values);
    connection.close();
  };
  sql('create table note (id integer not null primary key autoincrement, subject text not null)');
  sql('insert into note (subject) select value from json_each(?)', JSON.stringify(subjects));
  return { ...project, sql };
}

describe('commands', () => {
  test('search, terms, analyze and explain read the index', async () => {
    const { run, json } = await notes('Running shoes', 'Old shoes \x1b[2J\x9b\u202e in a box', 'Hat');
    const found = await run('search', 'Note', 'box', '--json');
    expect(JSON.parse(found.stdout)).toMatchObject({
      total: 1,
      results: [{ subject: expect.stringContaining('\x9b') }],
    });
    const listed = await run('search', 'Note', 'shoe');
    expect(listed.stdout).toMatch(/^Key +Score +Text\n1 .*Running shoes\n2 .*\\u001b.*\n2 hits\n$/);
    for (const { stdout } of [found, listed]) expect(stdout.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\p{Cf}]/u);

    expect(await json(['terms', 'Note', 'subject', '--limit', '1'])).toEqual([{ term: 'shoe', documents: 2 }]);
    expect(await json(['analyze', 'Hats', '--entity', 'Note', '--field', 'subject'])).toMatchObject([{ term: 'hat' }]);
    expect((await run('explain', 'Note', 'hats')).stdout).toMatch(/^Query\n {2}subject:hat\n\nKey 3\n {2}[\d.]+ = /);
    expect(await run('search', 'Nte')).toMatchObject({
      code: 2,
      stdout: '',
      stderr: expect.stringContaining("'Note'?"),
    });
  });

  test('verify and reindex fail while something is wrong', async () => {
    const { run, json, sql } = await notes('One', 'Two');
    expect((await json(['reindex'])).indexes).toMatchObject([{ entityName: 'Note', documents: 2 }]);
    sql("update note set subject = 'Three' where id = 2");
    expect(await run('verify')).toMatchObject({ code: 1, stdout: expect.stringMatching(/Note +2 +stale/) });
    expect((await json(['verify', 'Note', '--repair'])).stale).toEqual([{ entityName: 'Note', key: 2 }]);
    expect((await run('verify')).code).toBe(0);
    expect((await json(['optimize'])).indexes[0].segments).toMatchObject([{ documents: 2, deleted: 0 }]);
    sql("update note set subject = 'unreadable' where id = 1");
    expect(await run('reindex')).toMatchObject({ code: 1, stdout: expect.stringContaining('Why it is not indexed') });
  });

  test('Ctrl-C stops a reindex and keeps the old index', async () => {
    const { start, json, sql } = await notes('One');
    await json(['reindex']);
    sql(`with recursive n(i) as (select 1 union all select i + 1 from n where i < 200000)
         insert into note (subject) select 'Note ' || i from n`);
    const { child, ended } = start(['reindex']);
    expect((await once(child.stderr, 'data'))[0]).toContain('/200,001');
    child.kill('SIGINT');
    expect(await ended).toMatchObject({ code: 130, stdout: '' });
    expect((await json(['stats'])).indexes[0].documents).toBe(1);
  });
});

describe('finding the configuration', () => {
  const entityOf = async (project, args = [], env = {}) =>
    (await project.json(['stats', ...args], env)).indexes[0].entityName;

  test('--config comes before the variable, which comes before package.json', async () => {
    const project = onVersion7({
      'package.json': { type: 'module', 'mikro-orm': { configPaths: ['./gone.js', './listed.ts'] } },
      'mikro-orm.config.js': configOf("configFor('Usual')"),
      'listed.ts': `enum Names { Listed }\n${configOf('configFor(Names[0])')}`,
      'named.js': configOf("configFor('Named')"),
      'contexts.js': configOf("[{ contextName: 'other' }, configFor]"),
    });
    const env = { MIKRO_ORM_CLI_CONFIG: 'named.js' };
    expect(await entityOf(project)).toBe('Listed');
    expect(await entityOf(project, [], env)).toBe('Named');
    expect(await entityOf(project, ['--config', 'contexts.js', '--context', 'Tenant'], env)).toBe('Tenant');
  });

  test('MikroORM 6, with TypeScript in a CommonJS project', async () => {
    const project = onVersion6({
      'package.json': {},
      'src/mikro-orm.config.ts': configOf("configFor('Note' as string)", 'better-sqlite'),
    });
    expect(await entityOf(project)).toBe('Note');
    expect(await project.json(['search', 'Note', 'shoes'])).toMatchObject({ total: 0 });
    expect(await project.json(['analyze', 'Hats', '--entity', 'Note', '--field', 'subject'])).toMatchObject([
      { term: 'hat' },
    ]);
  });
});
