/** Where the worker's script is, in either build. Only a CommonJS file can tell that in both. */
export function workerFile(): string {
  return `${__dirname}/worker.js`;
}
