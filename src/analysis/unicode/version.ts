import { release } from '../signature.js';

/**
 * Characters that were added or reclassified between Unicode 15.1 and 17, and that one runtime would split or fold
 * otherwise than another. They count as letters and are never folded, so all these runtimes make the same terms.
 */
const UNSETTLED_RANGES = `897 1acf-1aeb 1b4e-1b4f 1b7f 1c89 20c1 2427-2429 2b96 31e4-31e5 a7cb-a7cc a7ce a7d2 a7d4 a7da
  a7dc a7f1 fbc3-fbd2 fd90-fd91 fdc8-fdce 105c0-105ff 10d40-10d8f 10ed0-10efc 11380-113ff 116d0-116e3 11b60-11b67
  11be1-11bf9 11de0-11de9 11f5a 1611e-16139 16d63-16d79 16ea0-16eb8 16ff2-16ff6 1cc00-1cef0 1e5ee-1e5ff
  1e6e3-1e6f5 1fbcb-1fbef 1fbfa`
  .replace(/\w+/g, '\\u{$&}')
  .replace(/\s/g, '');

export const UNSETTLED = new RegExp(`[${UNSETTLED_RANGES}]`, 'u');
export const SETTLED_RUNS = new RegExp(`[^${UNSETTLED_RANGES}]{1,4096}`, 'gu');

const version = process.versions.unicode ?? 'none';

/** For the signatures of steps that leave all to the runtime. */
export const RUNTIME_UNICODE = release(version);

/** For signatures: one value for all runtimes that agree, so that an upgrade among them rebuilds no index. */
export const UNICODE_RULES = release(['15.1', '16.0', '17.0'].includes(version) ? '15.1-17.0' : version);
