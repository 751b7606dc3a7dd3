// Builds the package as ES modules and as CommonJS; with --example, the example app too.
import { execFileSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const compiler = createRequire(import.meta.url).resolve('typescript/bin/tsc');
const tsc = (...args) => execFileSync(process.execPath, [compiler, ...args], { stdio: 'inherit' });

rmSync('dist', { recursive: true, force: true });
// `npm run typecheck` checks the source.
tsc('--noCheck');
tsc('--noCheck', '--module', 'commonjs', '--moduleResolution', 'node10', '--esModuleInterop', '--outDir', 'dist/cjs');
writeFileSync('dist/cjs/package.json', '{ "type": "commonjs" }\n');
if (process.argv.includes('--example')) tsc('--project', 'example-app');
