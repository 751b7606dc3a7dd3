// Builds the package as ES modules and as CommonJS; with --example, the example app too.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const compiler = createRequire(import.meta.url).resolve('typescript/bin/tsc');
const COMMONJS = ['--module', 'commonjs', '--moduleResolution', 'node10', '--esModuleInterop', '--outDir', 'dist/cjs'];

async function tsc(...args) {
  const [code] = await once(spawn(process.execPath, [compiler, ...args], { stdio: 'inherit' }), 'exit');
  if (code !== 0) process.exit(1);
}

rmSync('dist', { recursive: true, force: true });
// `npm run typecheck` checks the source.
await Promise.all([tsc('--noCheck'), tsc('--noCheck', ...COMMONJS)]);
writeFileSync('dist/cjs/package.json', '{ "type": "commonjs" }\n');
if (process.argv.includes('--example')) await tsc('--project', 'example-app');
