import type { LiveSegment } from '../segments/LiveSegment.js';
import type { Segment } from '../segments/Segment.js';
import type { Snapshot } from '../segments/Snapshot.js';

/** Segments of one tier differ in size by less than this factor, and this many of them are merged. */
const TIER_FACTOR = 8;
/** Everything smaller is in the lowest tier. */
const FLOOR_BYTES = 2 << 10;
const MAX_DELETED_SHARE = 0.25;
/** Well below 2 GB, since offsets within a segment have 31 bits. */
const MAX_MERGED_BYTES = 1 << 30;

export function liveBytes({ reader, liveCount }: LiveSegment<Segment>): number {
  return (reader.source.size * liveCount) / reader.size;
}

/** The cheapest merge that is due: a full tier, or else a segment with many deleted documents. Empty for none. */
export function nextMerge(segments: Snapshot): Snapshot {
  const tiers: LiveSegment<Segment>[][] = [];
  for (const segment of segments) {
    const tier = Math.floor(Math.log(Math.max(1, liveBytes(segment) / FLOOR_BYTES)) / Math.log(TIER_FACTOR));
    (tiers[tier] ??= []).push(segment);
  }
  for (const tier of tiers.filter(Boolean)) {
    const full = tier.length >= TIER_FACTOR ? smallestThatFit(tier) : [];
    if (full.length > 1) return full;
    const wasteful = tier.find(({ liveCount, reader }) => liveCount < reader.size * (1 - MAX_DELETED_SHARE));
    if (wasteful) return [wasteful];
  }
  return [];
}

/** The next step towards one segment with no deleted documents. Empty when nothing is left to gain. */
export function nextFullMerge(segments: Snapshot): Snapshot {
  const merge = smallestThatFit(segments);
  return merge.length > 1 ? merge : segments.filter(segment => segment.deleted).slice(0, 1);
}

function smallestThatFit(segments: Snapshot): Snapshot {
  let total = 0;
  return segments
    .toSorted((a, b) => liveBytes(a) - liveBytes(b))
    .filter(segment => (total += liveBytes(segment)) <= MAX_MERGED_BYTES);
}
