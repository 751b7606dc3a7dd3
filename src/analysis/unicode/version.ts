/**
 * Characters that were added or reclassified between Unicode 15.1 and 17, and that one runtime would split or fold
 * otherwise than another. They count as letters and are never folded, so all these runtimes make the same terms.
 */
const UNSETTLED_RANGES = String.raw`\u{1c89}-\u{1c8a}`;

export const UNSETTLED = new RegExp(`[${UNSETTLED_RANGES}]`, 'u');
export const SETTLED_RUNS = new RegExp(`[^${UNSETTLED_RANGES}]{1,4096}`, 'gu');

export const RUNTIME_UNICODE = process.versions.unicode ?? 'none';

/** For signatures: one value for all runtimes that agree, so that an upgrade among them rebuilds no index. */
export const UNICODE_RULES = ['15.1', '16.0', '17.0'].includes(RUNTIME_UNICODE) ? '15.1-17.0' : RUNTIME_UNICODE;
