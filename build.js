// Builds the package as ES modules and as CommonJS; with --example, the example app too.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, normalize, relative } from 'node:path';

const require = createRequire(import.meta.url);
const { bin, exports: entryPoints } = require('./package.json');
const compiler = require.resolve('typescript/bin/tsc');
const COMMONJS = ['--module', 'commonjs', '--moduleResolution', 'node10', '--esModuleInterop', '--outDir', 'dist/cjs'];

async function tsc(...args) {
  const [code] = await once(spawn(process.execPath, [compiler, ...args], { stdio: 'inherit' }), 'exit');
  if (code !== 0) process.exit(1);
}

/** Gives both builds the declaration files that an entry point leads to, and drops the rest. */
function shareDeclarations() {
  const needed = new Set(
    Object.values(entryPoints).flatMap(entry => (entry.import ? normalize(entry.import.types) : [])),
  );
  for (const file of needed) {
    for (const [, path, kind] of readFileSync(file, 'utf8').matchAll(
      /(?:from |import[ (])['"](\.[^'"]*)\.(c?)js['"]/g,
    )) {
      needed.add(join(dirname(file), `${path}.d.${kind}ts`));
    }
    copyFileSync(file, join('dist/cjs', relative('dist/esm', file)));
  }
  for (const name of readdirSync('dist/esm', { recursive: true })) {
    const file = join('dist/esm', name);
    if (/\.d\.c?ts$/.test(file) && !needed.has(file)) rmSync(file);
  }
}

// npm 10 prepares a package for `npm pack --ignore-scripts` all the same, while tests are using the build.
if (process.env.npm_command === 'pack' && process.env.npm_config_ignore_scripts === 'true') process.exit();

rmSync('dist', { recursive: true, force: true });
// `npm run typecheck` checks the source.
await Promise.all([tsc('--noCheck'), tsc('--noCheck', '--declaration', 'false', ...COMMONJS)]);
writeFileSync('dist/cjs/package.json', '{ "type": "commonjs" }\n');
shareDeclarations();
// The command line is an ES module, whatever the project that it runs in.
rmSync('dist/cjs/cli', { recursive: true });
for (const file of Object.values(bin)) chmodSync(file, 0o755);
if (process.argv.includes('--example')) await tsc('--project', 'example-app');
