import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';

const INSTALL_TIMEOUT = 600_000;
const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const example = /```ts\n(.*?)```/s.exec(readFileSync('README.md', 'utf8'))[1];
const PRINTED = '1 Complete timesheet\n';
/** Those that need no optional peer to load. */
const ENTRY_POINTS = Object.keys(manifest.exports)
  .filter(path => !['./package.json', './nestjs'].includes(path))
  .map(path => manifest.name + path.slice(1));

const scratch = mkdtempSync(join(tmpdir(), 'searchable-install-'));
const tool = path => resolve('node_modules', path);
// What npm tells its scripts about this checkout must not reach the npm of another project.
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(npm_|JEST_)/.test(name)));
function run(cwd, command, ...args) {
  try {
    return execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`, { cause: error });
  }
}

let tarball;
beforeAll(() => {
  const [{ filename }] = JSON.parse(
    run('.', 'npm', 'pack', '--ignore-scripts', '--json', '--pack-destination', scratch),
  );
  tarball = join(scratch, filename);
});
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

/** A new project outside the checkout. */
function project(name, type, dependencies) {
  const folder = join(scratch, name);
  const write = (file, content) =>
    writeFileSync(join(folder, file), typeof content === 'string' ? content : JSON.stringify(content));
  beforeAll(() => {
    mkdirSync(folder);
    write('package.json', { private: true, type, allowScripts: { node: true, [manifest.name]: true } });
    run(folder, 'npm', 'install', '--prefer-offline', ...dependencies());
  }, INSTALL_TIMEOUT);
  const compile = (source, options) => {
    write('main.ts', source);
    const compilerOptions = { target: 'es2022', module: 'nodenext', strict: true, skipLibCheck: true, ...options };
    write('tsconfig.json', { compilerOptions, files: ['main.ts'] });
    run(folder, process.execPath, tool('typescript/bin/tsc'));
  };
  return { folder, write, compile, run: run.bind(undefined, folder) };
}

const LEGACY = { experimentalDecorators: true, emitDecoratorMetadata: true };

function loadsEverything(app, node) {
  test('every entry point loads, as an ES module and as CommonJS, and so does the command line', () => {
    const count = load =>
      `(async () => { for (const name of ${JSON.stringify(ENTRY_POINTS)}) console.log(Object.keys(await ${load}(name)).length > 0) })()`;
    for (const load of ['import', 'require']) {
      expect(app.run(node(), '--input-type=commonjs', '-e', count(load))).toBe('true\n'.repeat(ENTRY_POINTS.length));
    }
    expect(app.run(node(), 'node_modules/.bin/mikro-orm-search', '--help')).toContain('reindex');
  });
}

test('the package is well formed, and holds only what it needs', () => {
  expect(run('.', tool('.bin/publint'), '--strict', tarball)).toContain('All good');
  expect(run('.', tool('.bin/attw'), tarball)).toContain('No problems found');
  const files = run('.', 'tar', '--list', '--file', tarball).trim().split('\n');
  expect(files.filter(file => !file.startsWith('package/dist/')).sort()).toEqual(
    ['LICENSE', 'README.md', 'package.json'].map(file => `package/${file}`),
  );
});

describe('with MikroORM 7 on Node 22', () => {
  const orm = ['core', 'sqlite', 'decorators'].map(
    name => `@mikro-orm/${name}@${manifest.devDependencies['@mikro-orm/core']}`,
  );
  const app = project('version-7', 'module', () => [tarball, ...orm, 'reflect-metadata', '@types/node@22']);
  const standard = example
    .replace(', ReflectMetadataProvider', '')
    .replace('  metadataProvider: ReflectMetadataProvider,\n', '')
    .replace('/legacy', '/es')
    .replace('@PrimaryKey()', "@PrimaryKey({ type: 'integer' })")
    .replaceAll('@Property()', "@Property({ type: 'string' })");

  loadsEverything(app, () => process.execPath);

  test("the README's example runs, with legacy and with standard decorators", () => {
    app.compile(example, LEGACY);
    expect(app.run(process.execPath, 'main.js')).toBe(PRINTED);
    app.compile(standard, {});
    expect(app.run(process.execPath, 'main.js')).toBe(PRINTED);
    expect(app.run(process.execPath, tool('tsx/dist/cli.mjs'), 'main.ts')).toBe(PRINTED);
  });

  test('a process that never closes its ORM still ends', () => {
    app.compile(example.replace('await orm.close();', ''), LEGACY);
    expect(app.run('timeout', '30', process.execPath, 'main.js')).toBe(PRINTED);
  });
});

describe('with MikroORM 6 on Node 20, as CommonJS', () => {
  const orm = ['core', 'libsql'].map(name => `@mikro-orm/${name}@6.6.16`);
  const app = project('version-6', 'commonjs', () => [tarball, ...orm, 'node@20', '@types/node@20']);
  const node = () => join(app.folder, 'node_modules/node/bin/node');
  const source = example
    .replace('@mikro-orm/decorators/legacy', '@mikro-orm/core')
    .replace('@mikro-orm/sqlite', '@mikro-orm/libsql')
    .replace('schema.update()', 'schema.updateSchema()')
    .replace(/const orm = .*/s, body => `export const done = (async () => {\n${body}})();`);

  loadsEverything(app, node);

  test("the README's example runs, also in a user's own Jest", () => {
    expect(app.run(node(), '--version')).toMatch(/^v20\./);
    app.compile(source, LEGACY);
    expect(app.run(node(), 'main.js')).toBe(PRINTED);
    const check =
      "const log = jest.spyOn(console, 'log'); await require('./main.js').done; expect(log.mock.calls).toEqual([[1, 'Complete timesheet']]);";
    app.write('main.test.js', `test('example', async () => { ${check} }, 60000);`);
    app.write('jest.config.json', { transform: {} });
    expect(JSON.parse(app.run(node(), tool('jest/bin/jest.js'), '--json', '--silent'))).toMatchObject({
      numPassedTests: 1,
    });
  });
});

describe('from a git URL, without the ORM', () => {
  const app = project('from-git', 'module', () => [
    `git+${pathToFileURL(resolve('.'))}#${run('.', 'git', 'rev-parse', 'HEAD').trim()}`,
  ]);

  test('the engine runs', () => {
    app.write(
      'main.js',
      "import { match } from 'mikro-orm-searchable/engine'; console.log(match('Disk full', 'disk') > 0);",
    );
    expect(app.run(process.execPath, 'main.js')).toBe('true\n');
  });
});
