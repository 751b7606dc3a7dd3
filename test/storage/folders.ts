import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach } from '@jest/globals';
import { createRandom } from '../support/random.js';

const folders = [];
afterEach(() => {
  for (const folder of folders.splice(0)) fs.rmSync(folder, { recursive: true, force: true });
});

export function newFolder() {
  folders.push(fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'searchable-'))));
  return folders.at(-1);
}

export const filesIn = (folder, ending = '') => fs.readdirSync(folder).filter(name => name.endsWith(ending));

export function largestFile(folder) {
  const paths = filesIn(folder).map(name => join(folder, name));
  return paths.sort((a, b) => fs.statSync(b).size - fs.statSync(a).size)[0];
}

/** Changes the file itself, so that descriptors that are open see it too. */
export function flipBit(path, offset, bit = 0) {
  const descriptor = fs.openSync(path, 'r+');
  const byte = Buffer.alloc(1);
  fs.readSync(descriptor, byte, 0, 1, offset);
  byte[0] ^= 1 << bit;
  fs.writeSync(descriptor, byte, 0, 1, offset);
  fs.closeSync(descriptor);
}

/** The files of a folder, deleted ones included, that this process has open. */
export function openFilesIn(folder) {
  return fs.readdirSync('/proc/self/fd').flatMap(descriptor => {
    try {
      return [fs.readlinkSync(`/proc/self/fd/${descriptor}`)].filter(path => path.startsWith(folder));
    } catch {
      return []; // The listing's own descriptor.
    }
  });
}

export const BULKY_FIELDS = { body: {}, tag: { type: 'keyword' }, noise: { index: false, store: true } };

/** Documents of about 1 KB that does not compress, so that a few thousand make a segment that is read by position. */
export function bulkyDocuments(count, seed = 0) {
  const random = createRandom(seed);
  const words = random.list(40, i => `w${i}`);
  return random.list(count, i => {
    const noise = Buffer.from(Int32Array.from({ length: 200 }, () => random.int(2 ** 32)).buffer).toString('base64');
    const body = random.list(1 + random.int(8), () => random.skewed(words)).join(' ');
    return [`${seed}-${i}`, { body, tag: `${noise.slice(0, 60)}`, noise }];
  });
}
