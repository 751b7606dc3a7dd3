import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { needDebianPackages } from '../support/installing.js';

const find = () =>
  process.env.PATH.split(delimiter)
    .map(folder => join(folder, 'chromium'))
    .find(existsSync);

/** Starts the Chromium on PATH, installing Debian's if there is none. */
export function launchChromium() {
  needDebianPackages(find, 'chromium');
  const args = [
    '--disable-gpu',
    '--disable-quic',
    '--no-first-run',
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-sync',
  ];
  return chromium.launch({ executablePath: find(), args });
}
