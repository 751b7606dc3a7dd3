import { monitorEventLoopDelay } from 'node:perf_hooks';
import { setTimeout } from 'node:timers/promises';

/** The milliseconds that one call of `work` takes. */
export async function time(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Returns the milliseconds that `work` takes, and the longest for which it blocks the event loop. */
export async function watched(work) {
  const delays = monitorEventLoopDelay({ resolution: 1 });
  delays.enable();
  await setTimeout(5);
  const took = await time(work);
  await setTimeout(5);
  return [took, delays.max / 1e6];
}

/** The fastest of some passes: the machine's noise only ever adds time. It stops early once `budget` ms are spent. */
export async function fastest(work, { passes = 10, budget = 2000 } = {}) {
  let best = Infinity;
  for (let pass = 0, spent = 0; pass < passes && spent < budget; pass++) {
    const took = await time(work);
    best = Math.min(best, took);
    spent += took;
  }
  return best;
}

export const percentile = (values, share) => values.toSorted((a, b) => a - b)[Math.floor((values.length - 1) * share)];

export const median = values => percentile(values, 0.5);

/** Prints a Markdown table, with numbers to three significant digits. */
export function printTable(header, rows) {
  const text = cell => (typeof cell === 'number' ? Number(cell.toPrecision(3)).toLocaleString('en') : String(cell));
  for (const row of [header, header.map(() => '---'), ...rows]) console.log(`| ${row.map(text).join(' | ')} |`);
  console.log();
}
