import { BitSet } from '../BitSet.js';
import type { Plan } from '../planning/planQuery.js';
import type { LiveSegment } from '../segments/LiveSegment.js';
import { TopScores, type ScoredDoc } from './TopScores.js';

export interface CollectedHits {
  readonly best: ScoredDoc[];
  /** 0 unless it was asked for. */
  readonly total: number;
}

/** The best `size` matches and, with `withTotal`, the exact number of all. */
export function collectHits(
  plan: Plan,
  segments: readonly LiveSegment[],
  size: number,
  withTotal: boolean,
): CollectedHits {
  const top = new TopScores(size);
  let total = 0;
  for (let index = 0; index < segments.length; index++) {
    if (size === 0) {
      if (withTotal) total += countMatches(plan, segments[index], index);
      continue;
    }
    const matcher = plan.matcher(index);
    if (matcher === undefined) continue;
    const { reader, deleted } = segments[index];
    top.startSegment(reader, deleted, !withTotal || plan.count !== undefined || matcher.fillsQuickly);
    matcher.collect(top);
    if (withTotal) total += top.pruned ? countMatches(plan, segments[index], index) : top.seen;
  }
  return { best: top.sorted(), total };
}

function countMatches(plan: Plan, { reader, deleted }: LiveSegment, index: number): number {
  if (plan.count) return plan.count(index);
  const matcher = plan.matcher(index);
  if (matcher === undefined) return 0;
  const docs = BitSet.ofSize(reader.size);
  matcher.fill(docs);
  if (deleted) docs.subtract(deleted);
  return docs.count();
}
