import { once } from 'node:events';
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, jest, test } from '@jest/globals';
import { Project, tool } from './install/Project.js';
import { app, forCommonJs, forVersion6, PRINTED, readmeExample, withReflectedTypes } from './install/sources.js';

jest.setTimeout(600_000);

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const NAME = manifest.name;
const ENTRY_POINTS = Object.keys(manifest.exports)
  .filter(path => path !== './package.json')
  .map(path => NAME + path.slice(1));
const OLDEST_NODE = manifest.engines.node.replace('>=', '');
const TYPES = ['module', 'commonjs'];
const LEGACY = { experimentalDecorators: true, emitDecoratorMetadata: true };

const tested = (...names) => names.map(name => `${name}@${manifest.devDependencies[name]}`);
const orm = (version, ...names) => names.map(name => `@mikro-orm/${name}@${version}`);
const orm7 = (...names) => orm(manifest.devDependencies['@mikro-orm/core'], ...names);
const orm6 = (...names) =>
  orm(JSON.parse(readFileSync('test/mikro-orm-6/package.json', 'utf8')).devDependencies['@mikro-orm/core'], ...names);
const both = work => Promise.all(TYPES.map(work));

const scratch = mkdtempSync(join(tmpdir(), 'searchable-install-'));
const checkout = new Project(resolve('.'));
const newProject = name =>
  new Project(join(scratch, name)).write({ 'package.json': { type: 'module', allowScripts: { node: true } } });
const [alone, version7, version6, fromGit] = ['alone', 'version-7', 'version-6', 'from-git'].map(newProject);
const oldestNode = join(version6.folder, 'node_modules/node/bin/node');

let tarball;
let installedFromGit;

/** Commits the working tree elsewhere, so that the tarball and the repository hold the same source. */
async function installFromGit() {
  const repository = new Project(join(scratch, 'repository'));
  const files = await checkout.run('git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const file of files.split('\0').filter(existsSync)) cpSync(file, join(repository.folder, file));
  const author = ['-c', 'user.name=test', '-c', 'user.email=test@example.com', '-c', 'commit.gpgsign=false'];
  for (const args of [['init'], ['add', '.'], [...author, 'commit', '-m', 'All']]) await repository.run('git', ...args);
  const url = `git+${pathToFileURL(repository.folder)}`;
  await fromGit.install(url, ...orm7('core', 'sqlite', 'decorators'), ...tested('reflect-metadata', '@types/node'));
}

beforeAll(async () => {
  // It builds the package, which takes long, so it goes on beside the other tests.
  installedFromGit = installFromGit();
  installedFromGit.catch(() => {});
  const packed = await checkout.run('npm', 'pack', '--ignore-scripts', '--json', '--pack-destination', scratch);
  tarball = join(scratch, JSON.parse(packed)[0].filename);
  const installs = [
    alone.install(tarball, ...tested('@types/node')),
    version7.install(
      tarball,
      ...orm7('core', 'sqlite', 'decorators', 'cli', 'migrations', 'reflection'),
      ...tested('@mikro-orm/nestjs', '@nestjs/common', '@nestjs/core', 'reflect-metadata', 'tsx', '@types/node'),
    ),
    version6.install(
      tarball,
      ...orm6('core', 'libsql', 'cli', 'migrations', 'reflection'),
      ...['@mikro-orm/nestjs@6', '@nestjs/common@11', '@nestjs/core@11', `node@${OLDEST_NODE}`, '@types/node@20'],
      ...tested('reflect-metadata', 'tsx'),
    ),
  ];
  // None may outlive a failure of another.
  await Promise.allSettled(installs);
  await Promise.all(installs);
});

afterAll(async () => {
  await Promise.allSettled([installedFromGit]);
  rmSync(scratch, { recursive: true, force: true });
});

/** The names that each entry point exports must not depend on how it is loaded. */
async function expectToLoad(project, entryPoints) {
  const list = load => `(async () => {
    for (const name of ${JSON.stringify(entryPoints)}) console.log(Object.keys(await ${load}(name)).sort().join());
  })()`;
  const [imported, required] = await Promise.all(
    ['import', 'require'].map(load => project.run('node', '-e', list(load))),
  );
  expect(imported.split('\n').filter(Boolean)).toHaveLength(entryPoints.length);
  expect(required).toBe(imported);
}

/** Runs compiled programs as the tests of a user's Jest. Resolves to what they printed. */
async function inJest(project, type, programs, config = {}) {
  const isEsm = type === 'module';
  project.write({
    'jest.config.json': { transform: {}, testTimeout: 300_000, cacheDirectory: join(scratch, 'jest'), ...config },
    'user.test.js': `
      ${isEsm ? "import { writeFileSync } from 'node:fs';" : "const { writeFileSync } = require('node:fs');"}
      console.log = (...parts) => writeFileSync('printed.txt', parts.join(' ') + '\\n', { flag: 'a' });
      test.each(${JSON.stringify(programs)})('%s', async name => {
        await (await ${isEsm ? 'import' : 'require'}('./' + name + '.js')).done;
      });`,
  });
  await project.run('node', ...(isEsm ? ['--experimental-vm-modules'] : []), tool('jest/bin/jest.js'));
  return project.read('printed.txt');
}

describe('the tarball', () => {
  test('is clean by publint and attw', async () => {
    const [publint, attw] = await Promise.all([
      checkout.run(tool('.bin/publint'), '--strict', tarball),
      checkout.run(tool('.bin/attw'), tarball),
    ]);
    expect(publint).toContain('All good');
    expect(attw).toContain('No problems found');
  });

  test('holds only what it needs', async () => {
    const files = (await checkout.run('tar', '--list', '--file', tarball)).trim().split('\n');
    const code = /^package\/dist\/(esm|cjs)\/.*\.(c?js|d\.c?ts)$/;
    expect(files.filter(file => !code.test(file)).sort()).toEqual(
      ['LICENSE', 'README.md', 'dist/cjs/package.json', 'package.json'].map(file => `package/${file}`),
    );
    expect(files.filter(file => /\/cjs\/cli\/|\/cli\/.*\.d\.ts$/.test(file))).toEqual([]);
  });

  test('is built from a lock file that names no registry', () => {
    const { packages } = JSON.parse(readFileSync('package-lock.json', 'utf8'));
    expect(Object.values(packages).filter(({ resolved, link }) => resolved && !link)).toEqual([]);
  });
});

describe('with no peer installed', () => {
  const adapt = (type, source) => (type === 'module' ? source : forCommonJs(source));
  const folderOf = (type, node) => new Project(join(alone.folder, type), node);
  const TERMS = [['cas'], ['poni'], ['café']];

  beforeAll(async () => {
    for (const type of TYPES) alone.child(type, { type }).write({ 'engine.ts': adapt(type, app('engine.ts')) });
    await alone.compile(TYPES.map(type => `${type}/engine.ts`));
  });

  test('the engine, the analyzers and the command line load', async () => {
    expect(
      Object.keys(manifest.peerDependencies).filter(name => existsSync(join(alone.folder, 'node_modules', name))),
    ).toEqual([]);
    await expectToLoad(alone, [`${NAME}/engine`, `${NAME}/analysis`]);
    const cli = (...args) => alone.run('npx', '--no', '--', 'mikro-orm-search', ...args);
    expect(await cli('analyze', 'Shoes', '--analyzer', 'english')).toMatch(/\bshoe\b/);
    await expect(cli('stats')).rejects.toThrow('Cannot load @mikro-orm/core');
  });

  test.each([
    ['22', process.execPath],
    [OLDEST_NODE, oldestNode],
  ])('stemmers load, and a heavy search runs on threads, on Node %s', async (_, node) => {
    for (const output of await both(type => folderOf(type, node).run('node', 'engine.js'))) {
      expect(JSON.parse(output)).toEqual({ terms: TERMS, threads: { answered: true, errors: [] }, agrees: true });
    }
  });

  test("the same holds in a user's own Jest", async () => {
    for (const output of await both(type => inJest(folderOf(type), type, ['engine']))) {
      // Jest's `process` is a copy, which hears of no thread.
      expect(JSON.parse(output)).toMatchObject({ terms: TERMS, agrees: true });
    }
  });
});

describe.each([
  [7, '22', version7],
  [6, OLDEST_NODE, new Project(version6.folder, oldestNode)],
])('with MikroORM %i on Node %s', (major, nodeVersion, project) => {
  function adapt(type, source) {
    const forOrm = major === 6 ? forVersion6(source) : source;
    return type === 'module' ? forOrm : forCommonJs(forOrm);
  }
  const bin = name => join(project.folder, 'node_modules/.bin', name);
  const folderOf = type => project.child(type, { type });
  const SOURCES = {
    readme: readmeExample,
    reflected: withReflectedTypes(readmeExample),
    standard: major === 7 ? readmeExample.replace('/legacy', '/es') : app('entitySchema.ts'),
    defineEntity: app('defineEntity.ts'),
    nestjs: app('nestjs.ts'),
    entryPoints: ENTRY_POINTS.map((name, i) => `export * as entry${i} from '${name}';`).join('\n'),
  };
  const inBoth = (...names) => TYPES.flatMap(type => names.map(name => `${type}/${name}.ts`));

  beforeAll(() => {
    for (const type of TYPES) {
      for (const [name, source] of Object.entries(SOURCES))
        folderOf(type).write({ [`${name}.ts`]: adapt(type, source) });
    }
    project.write({ 'legacy.json': { compilerOptions: { target: 'es2022', ...LEGACY } } });
    project.write({ 'standard.json': { compilerOptions: { target: 'es2022' } } });
  });

  test('every entry point loads, as an ES module and as CommonJS', async () => {
    expect(await project.run('node', '--version')).toContain(`v${nodeVersion}.`);
    await expectToLoad(project, ENTRY_POINTS);
  });

  test('tsc accepts the examples and every declaration file', () =>
    Promise.all([
      project.compile(inBoth('readme', 'reflected', 'nestjs', 'defineEntity', 'entryPoints'), LEGACY),
      project.compile(inBoth('standard'), { skipLibCheck: true }),
    ]));

  test.each(['readme', 'reflected', 'standard', 'defineEntity', 'nestjs'])('%s runs as tsc compiled it', async name => {
    expect(await both(type => folderOf(type).run('node', `${name}.js`))).toEqual([PRINTED, PRINTED]);
  });

  test.each(['readme', 'standard', 'defineEntity'])('%s runs under tsx', async name => {
    const tsconfig = join(project.folder, name === 'readme' ? 'legacy.json' : 'standard.json');
    const printed = await both(type => folderOf(type).run(bin('tsx'), '--tsconfig', tsconfig, `${name}.ts`));
    expect(printed).toEqual([PRINTED, PRINTED]);
  });

  test("the examples run in a user's own Jest", async () => {
    // Version 7 has only ES modules, which a CommonJS Jest must compile for itself.
    const compiling = {
      transform: { '\\.js$': [tool('@swc/jest'), { module: { type: 'commonjs' } }] },
      transformIgnorePatterns: ['^(?!.*/node_modules/(@mikro-orm|kysely)/)'],
    };
    const programs = ['readme', 'standard', 'defineEntity'];
    const printed = await both(type =>
      inJest(folderOf(type), type, programs, major === 7 && type === 'commonjs' ? compiling : {}),
    );
    expect(printed).toEqual(TYPES.map(() => PRINTED.repeat(programs.length)));
  });

  test("the ORM's command line migrates and caches metadata, and ours reads the result", async () => {
    // Each version as its own guide sets a project up.
    const type = major === 7 ? 'module' : 'commonjs';
    const source = name => adapt(type, app(`migrating/${name}`));
    const migrating = project
      .child('migrating', { type, devDependencies: { '@mikro-orm/cli': '*' }, 'mikro-orm': { preferTs: false } })
      .write({
        'src/entities/Item.ts': source('Item.ts'),
        'src/mikro-orm.config.ts': source('mikro-orm.config.ts'),
        'src/main.ts': source('main.ts'),
      });
    const options = { ...LEGACY, declaration: true, skipLibCheck: true, outDir: 'dist' };
    migrating.write({ 'tsconfig.json': { compilerOptions: { ...options, strict: true } } });
    await migrating.compile(['src/main.ts'], options);
    const ormCli = (...args) => migrating.run(bin('mikro-orm'), ...args);

    await ormCli('migration:create', '--initial');
    await ormCli('migration:up');
    expect(await ormCli('migration:check')).toContain('No changes required');
    const cached = count => new RegExp(`using cached metadata for entity Item\\b.*\nFound ${count}\n`, 's');
    expect(await migrating.run('node', 'dist/main.js')).toMatch(cached(1));
    await ormCli('cache:generate', '--combined');
    expect(await migrating.run('node', 'dist/main.js', 'temp/metadata.json')).toMatch(cached(2));
    expect(await migrating.run(bin('mikro-orm-search'), 'search', 'Item', 'timesheets')).toContain('2 hits');

    // A later migration starts from the snapshot, which must have recorded the triggers.
    const config = 'dist/mikro-orm.config.js';
    migrating.write({ [config]: migrating.read(config).replace('triggers: true', 'triggers: false') });
    expect(await ormCli('migration:create', '--dump')).toMatch(/drop trigger/i);
  });

  test('the command line loads a TypeScript configuration, in either kind of project', async () => {
    const config = `${readmeExample.replace(/^const orm = .*/ms, '')}
      const config = { entities: [Item], dbName: 'app.db', extensions: [SearchExtension] };
      export default (async () => {
        const orm = await MikroORM.init(config);
        await orm.schema.update();
        await orm.em.fork().insert(Item, { subject: 'Complete timesheet' });
        await orm.close();
        return { ...config, driver: orm.config.get('driver') };
      })();`;
    const outputs = await both(type =>
      project
        .child(`cli-${type}`, { type })
        .write({ 'src/mikro-orm.config.ts': adapt(type, config), 'tsconfig.json': project.read('legacy.json') })
        .run(bin('mikro-orm-search'), 'search', 'Item', 'timesheets'),
    );
    for (const output of outputs) expect(output).toMatch(/Complete timesheet\n1 hit\n$/);
  });
});

describe('from a git URL, with the ORM as the only peer', () => {
  const entryPoints = ENTRY_POINTS.filter(name => !name.endsWith('/nestjs'));

  beforeAll(async () => {
    await installedFromGit;
    fromGit.write({
      'readme.ts': readmeExample,
      'missingPeer.ts': app('missingPeer.ts'),
      'entryPoints.ts': entryPoints.map((name, i) => `export * as entry${i} from '${name}';`).join('\n'),
    });
    await fromGit.compile(['readme.ts', 'missingPeer.ts', 'entryPoints.ts'], LEGACY);
  });

  test("it installs the tarball's very files, so all of the above holds", async () => {
    const [expected, actual] = [alone, fromGit].map(({ folder }) => join(folder, 'node_modules', NAME));
    expect(readdirSync(actual)).toContain('dist');
    expect(await checkout.run('diff', '--recursive', '--brief', expected, actual)).toBe('');
  });

  test("the README's example runs, and the entry points and the command line load", async () => {
    expect(await fromGit.run('node', 'readme.js')).toBe(PRINTED);
    await expectToLoad(fromGit, entryPoints);
    expect(await fromGit.run('npx', '--no', '--', 'mikro-orm-search', '--help')).toContain('reindex');
  });

  test('a process that never closes its ORM still ends', async () => {
    expect(fromGit.read('readme.js')).not.toContain('close');
    expect(await fromGit.run('timeout', '60', 'node', 'readme.js')).toBe(PRINTED);
  });

  test('a back end names the client that it lacks', async () => {
    const server = createServer((_, response) => response.writeHead(500).end()).listen(0, '127.0.0.1');
    await once(server, 'listening');
    try {
      const output = await fromGit.run('node', 'missingPeer.js', `http://127.0.0.1:${server.address().port}`);
      expect(output).toMatch(/install @opensearch-project\/opensearch.*\n.*install @elastic\/elasticsearch/);
    } finally {
      server.close();
    }
  });
});
