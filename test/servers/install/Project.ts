import { execFile } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join, resolve } from 'node:path';
import { promisify } from 'node:util';

const COMMAND_TIMEOUT = 600_000;
/** Variables by which npm and Jest describe this checkout. How to reach the registry holds for any project. */
const OF_THIS_CHECKOUT = /^(JEST_|NODE_ENV$|npm_(?!config_(registry|cafile|cache|userconfig|.*proxy)$))/;

/** A program of this checkout that is the same wherever it is installed, such as a compiler. */
export const tool = path => resolve('node_modules', path);

/** A user's folder, outside the checkout. */
export class Project {
  /** `node` is the binary for all that runs here. */
  constructor(
    readonly folder,
    readonly node = process.execPath,
  ) {
    mkdirSync(folder, { recursive: true });
  }

  /** A package of its own that shares this one's node_modules. */
  child(name, manifest) {
    return new Project(join(this.folder, name), this.node).write({ 'package.json': manifest });
  }

  write(files) {
    for (const [name, content] of Object.entries(files)) {
      const path = join(this.folder, name);
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, typeof content === 'string' ? content : JSON.stringify(content));
    }
    return this;
  }

  read(name) {
    return readFileSync(join(this.folder, name), 'utf8');
  }

  async install(...packages) {
    await this.run('npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...packages);
  }

  /** Resolves to the standard output. */
  async run(command, ...args) {
    const inherited = Object.entries(process.env).filter(([name]) => !OF_THIS_CHECKOUT.test(name));
    const PATH = dirname(this.node) + delimiter + process.env.PATH;
    const env = { ...Object.fromEntries(inherited), PATH, NO_COLOR: '1' };
    try {
      return (await promisify(execFile)(command, args, { cwd: this.folder, env, timeout: COMMAND_TIMEOUT })).stdout;
    } catch (error) {
      throw Object.assign(new Error(`In ${this.folder}: ${error.message}\n${error.stdout}`), { stdout: error.stdout });
    }
  }

  /** Compiles, and checks the declaration files of the package too. Other packages answer for their own. */
  async compile(files, options = {}) {
    const compilerOptions = {
      target: 'es2022',
      module: 'nodenext',
      strict: true,
      types: ['node'],
      skipDefaultLibCheck: true,
      ...options,
    };
    const name = `tsconfig.${files[0].replace(/\W/g, '-')}.json`;
    this.write({ [name]: { compilerOptions, files } });
    await this.run(process.execPath, tool('typescript/bin/tsc'), '--project', name).catch(error => {
      const faults = error.stdout.split('\n').filter(line => /^\S/.test(line));
      const ours = faults.filter(line => !/^(\.\.\/)*node_modules\/(?!mikro-orm-searchable\/)/.test(line));
      if (faults.length === 0) throw error;
      if (ours.length > 0) throw new Error(ours.join('\n'));
    });
  }
}
