import { fork } from 'node:child_process';
import { afterEach } from '@jest/globals';

/** The cache shortens each start. */
const env = { ...process.env, NODE_COMPILE_CACHE: '.cache/compiled' };
const running = new Set();
afterEach(() => Promise.all([...running].map(worker => worker.kill())));

/** Starts worker.js. `onEvent` gets the messages that answer no call. */
export async function startWorker(options, onEvent?) {
  const child = fork('test/servers/support/worker.js', [JSON.stringify(options)], { execArgv: [], env });
  const waiting = new Map();
  const answerTo = call => new Promise((resolve, reject) => waiting.set(call, { resolve, reject }));
  child.on('message', message => {
    if (message.call === undefined) onEvent(message);
    else if (message.error) waiting.get(message.call).reject(new Error(message.error));
    else waiting.get(message.call).resolve(message.result);
  });
  const ended = new Promise(resolve => child.on('exit', resolve));
  void ended.then(code => waiting.forEach(({ reject }) => reject(new Error(`The worker ended with ${code}`))));

  const worker = {
    call(command, ...args) {
      child.send({ call: waiting.size, command, args });
      return answerTo(waiting.size);
    },
    async kill() {
      running.delete(worker);
      child.kill('SIGKILL');
      await ended;
    },
  };
  running.add(worker);
  await answerTo(0);
  return worker;
}
