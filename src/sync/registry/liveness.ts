import { hostname } from 'node:os';
import { processExists } from '../../storage/files/owners.js';
import type { IndexRow } from '../database/tables.js';

/** Work whose heartbeat is older than this is taken over by another process. */
const MAX_SILENCE = 15_000;

export function signOfLife() {
  return { owner: `${process.pid}@${hostname()}`.slice(0, 255), heartbeat: Date.now(), lagging_since: null };
}

export function isAlive({ owner, heartbeat }: Pick<IndexRow, 'owner' | 'heartbeat'>): boolean {
  if (Date.now() - Number(heartbeat) > MAX_SILENCE) return false;
  const [pid, host] = owner.split('@');
  return host !== hostname() || processExists(Number(pid));
}

/** Calls `beat` until the returned function is called. A beat may fail: at worst, the work is then done twice. */
export function startHeartbeat(beat: () => Promise<unknown>): () => void {
  const timer = setInterval(() => void beat().catch(() => undefined), MAX_SILENCE / 5).unref();
  return () => clearInterval(timer);
}
