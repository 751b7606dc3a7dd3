import { runInContext } from 'node:vm';
import { TestEnvironment } from 'jest-environment-node';

const HOT_GLOBALS = [
  ...['Math', 'Number', 'String', 'Object', 'Array', 'Map', 'Set', 'WeakMap', 'Symbol', 'JSON', 'Reflect', 'Promise'],
  ...['Int32Array', 'Uint8Array', 'Uint16Array', 'Uint32Array', 'Float64Array', 'DataView', 'ArrayBuffer'],
];

/** In Jest's sandbox each read of a global goes through an interceptor, which slows hot loops many times over. */
export default class FastGlobalsEnvironment extends TestEnvironment {
  constructor(...args) {
    super(...args);
    // Bindings of the script scope come before the global object.
    runInContext(`const { ${HOT_GLOBALS.join(', ')} } = globalThis;`, this.context);
  }
}
