import { afterAll, beforeAll } from '@jest/globals';

/** Long enough to install or build one. */
const START_TIMEOUT = 900_000;

/** Runs a launcher's server around the tests of the current file or block. The result is filled in once it is up. */
export function useServer(name, options?) {
  const server = {};
  beforeAll(async () => {
    const { start } = await import(`../launchers/${name}.js`);
    Object.assign(server, await start(options));
  }, START_TIMEOUT);
  afterAll(() => server.stop?.());
  return server;
}
