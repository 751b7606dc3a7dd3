import { AsyncLocalStorage } from 'node:async_hooks';
import { runInContext } from 'node:vm';
import { TestEnvironment } from 'jest-environment-node';

const HOT_GLOBALS = [
  ...['Math', 'Number', 'String', 'Object', 'Array', 'Map', 'Set', 'WeakMap', 'Symbol', 'JSON', 'Reflect', 'Promise'],
  ...['Int32Array', 'Uint8Array', 'Uint16Array', 'Uint32Array', 'Float64Array', 'DataView', 'ArrayBuffer'],
];

const usedStorages = new Set();
const { run } = AsyncLocalStorage.prototype;
AsyncLocalStorage.prototype.run = function (...args) {
  usedStorages.add(this);
  return run.apply(this, args);
};

/** Takes two costs of Jest's sandbox away. */
export default class FastEnvironment extends TestEnvironment {
  constructor(...args) {
    super(...args);
    // Each read of a global goes through an interceptor, which slows hot loops. Bindings of the script scope come first.
    runInContext(`const { ${HOT_GLOBALS.join(', ')} } = globalThis;`, this.context);
  }

  /** Each test file loads the ORM anew, and its storages would slow every promise of the worker's later files. */
  async teardown() {
    for (const storage of usedStorages) storage.disable();
    usedStorages.clear();
    await super.teardown();
  }
}
