import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';

/** The path of a file of outside data. A test that needs one fails without it. */
export function dataPath(name) {
  const path = resolve(process.env.TEST_DATA ?? '../shared/data', name);
  if (!existsSync(path)) throw new Error(`${path} is missing. Set TEST_DATA to the folder with the test data.`);
  return path;
}

export const readLines = name => readFileSync(dataPath(name), 'utf8').split('\n').filter(Boolean);

export const readJsonLines = name => readLines(name).map(line => JSON.parse(line));
