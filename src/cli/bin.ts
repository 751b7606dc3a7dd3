#!/usr/bin/env node
import { main } from './main.js';

// A reader that has seen enough, such as `head`, closes the pipe.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

void main(process.argv.slice(2)).then(code => {
  // The app's configuration may hold timers or sockets open, so exit as soon as the output has gone.
  process.stderr.write('', () => process.stdout.write('', () => process.exit(code)));
});
