// `npm run server -- NAME` starts a server on loopback, prints `ready URL`, and stops it on SIGINT or SIGTERM.
// Each launchers/NAME.js exports `start()`, which resolves to `{ url, stop }` once the server answers.
import { readdirSync } from 'node:fs';

const launchers = new URL('launchers/', import.meta.url);
const names = readdirSync(launchers).flatMap(file => /^(.+)\.js$/.exec(file)?.[1] ?? []);
const [name] = process.argv.slice(2);
if (!names.includes(name)) {
  console.error(`Usage: npm run server -- NAME, where NAME is one of: ${names.join(', ')}`);
  process.exit(2);
}

// Listening from the outset lets a signal during start-up stop the server too.
const signalled = new Promise(resolve =>
  ['SIGINT', 'SIGTERM', 'SIGHUP'].forEach(signal => process.on(signal, resolve)),
);
const keepAlive = setInterval(() => {}, 60_000);
const { start } = await import(new URL(`${name}.js`, launchers));
const server = await start();
console.log(`ready ${server.url}`);
await signalled;
await server.stop();
clearInterval(keepAlive);
