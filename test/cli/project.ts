import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { afterAll } from '@jest/globals';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const root = mkdtempSync(join(tmpdir(), 'searchable-cli-'));
afterAll(() => rmSync(root, { recursive: true, force: true }));

/** Installs a copy of the built package beside one major version of MikroORM. Returns a maker of projects there. */
export function installedWith(major) {
  const modules = join(root, `v${major}`, 'node_modules');
  for (const part of ['package.json', ...manifest.files]) {
    cpSync(part, join(modules, manifest.name, part), { recursive: true });
  }
  const link = (name, from = 'node_modules') => {
    mkdirSync(dirname(join(modules, name)), { recursive: true });
    symlinkSync(resolve(from, name), join(modules, name));
  };
  for (const name of [...Object.keys(manifest.dependencies), 'tsx']) link(name);
  link('@mikro-orm', major === 6 ? 'test/mikro-orm-6/node_modules' : undefined);
  const bin = join(modules, manifest.name, manifest.bin['mikro-orm-search']);

  return files => {
    const folder = mkdtempSync(join(dirname(modules), 'app-'));
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), typeof content === 'string' ? content : JSON.stringify(content));
    }
    function start(args, env = {}) {
      const child = spawn(process.execPath, [bin, ...args], { cwd: folder, env: { ...process.env, ...env } });
      const output = { stdout: '', stderr: '' };
      for (const name in output) child[name].setEncoding('utf8').on('data', chunk => (output[name] += chunk));
      return { child, ended: once(child, 'close').then(([code]) => ({ code, ...output })) };
    }
    async function json(args, env) {
      const { code, stdout, stderr } = await start([...args, '--json'], env).ended;
      if (code !== 0) throw new Error(`Exit code ${code}: ${stderr}`);
      return JSON.parse(stdout);
    }
    return { folder, start, json, run: (...args) => start(args).ended };
  };
}
