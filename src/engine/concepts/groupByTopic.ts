import type { WordBag } from './Lexicon.js';

/** A document's words, of unit length. */
interface Vector {
  readonly words: readonly number[];
  readonly weights: readonly number[];
}

const RESTARTS = 10;
const MAX_ROUNDS = 20;
/** Words past these add time and noise. */
const MAX_WORDS = 200;

/**
 * Splits documents into at most `count` groups, largest first, by spherical k-means. The starts are fixed, so the same
 * documents always give the same groups. Documents that share no word with any other are in no group.
 */
export function groupByTopic(bags: readonly WordBag[], count: number): number[][] {
  const { vectors, dimensions } = vectorsOf(bags);
  const members = bags.map((_, i) => i).filter(i => vectors[i].words.length > 0);
  const points = members.map(i => vectors[i]);
  let best = { groups: [] as number[], cohesion: -1 };
  for (let restart = 0; restart < Math.min(RESTARTS, points.length); restart++) {
    const first = Math.floor((restart * points.length) / Math.min(RESTARTS, points.length));
    const attempt = refine(points, dimensions, spreadOut(points, dimensions, first, count));
    if (attempt.cohesion > best.cohesion) best = attempt;
  }
  return [...new Set(best.groups)]
    .map(group => members.filter((_, i) => best.groups[i] === group))
    .sort((a, b) => b.length - a.length);
}

/** Rarity is measured among these documents, so what they all share, such as the query, counts for little. */
function vectorsOf(bags: readonly WordBag[]): { vectors: Vector[]; dimensions: number } {
  const frequencies = new Map<string, number>();
  for (const bag of bags) for (const stem of bag.keys()) frequencies.set(stem, (frequencies.get(stem) ?? 0) + 1);
  const ids = new Map([...frequencies].filter(([, count]) => count > 1).map(([stem], id) => [stem, id]));
  const vectors = bags.map(bag => {
    const entries = [...bag]
      .filter(([stem]) => ids.has(stem))
      .map(([stem, { count }]) => [
        ids.get(stem)!,
        (1 + Math.log(count)) * Math.log((bags.length + 1) / frequencies.get(stem)!),
      ])
      .sort((a, b) => b[1] - a[1])
      .slice(0, MAX_WORDS);
    const length = Math.hypot(...entries.map(([, weight]) => weight));
    return { words: entries.map(([id]) => id), weights: entries.map(([, weight]) => weight / length) };
  });
  return { vectors, dimensions: ids.size };
}

/** Starts each group at the document least like the starts so far, and gives each document its nearest. */
function spreadOut(points: readonly Vector[], dimensions: number, first: number, count: number): number[] {
  const groups = points.map(() => 0);
  const nearness = points.map(() => -1);
  for (let group = 0, start = first; group < count && nearness[start] < 1 - 1e-9; group++) {
    const center = add(new Float64Array(dimensions), points[start], 1);
    points.forEach((point, i) => {
      const similarity = dot(center, point);
      if (similarity > nearness[i]) [nearness[i], groups[i]] = [similarity, group];
    });
    start = nearness.indexOf(Math.min(...nearness));
  }
  return groups;
}

/**
 * Moves one document at a time to where it adds most to the summed lengths of the groups' sums. Moving all at once
 * would stall: in so many dimensions, each document is nearest to the center that it is itself part of.
 */
function refine(points: readonly Vector[], dimensions: number, groups: number[]) {
  const sums = Array.from({ length: Math.max(...groups) + 1 }, () => new Float64Array(dimensions));
  points.forEach((point, i) => add(sums[groups[i]], point, 1));
  const squares = sums.map(sum => sum.reduce((total, weight) => total + weight * weight, 0));
  for (let round = 0, moved = true; moved && round < MAX_ROUNDS; round++) {
    moved = false;
    points.forEach((point, i) => {
      const from = groups[i];
      add(sums[from], point, -1);
      squares[from] = Math.max(0, squares[from] - 2 * dot(sums[from], point) - 1);
      const grown = sums.map((sum, group) => squares[group] + 2 * dot(sum, point) + 1);
      const gains = grown.map((square, group) => Math.sqrt(square) - Math.sqrt(squares[group]));
      const most = Math.max(...gains);
      const to = most > gains[from] + 1e-6 ? gains.indexOf(most) : from;
      add(sums[to], point, 1);
      squares[to] = grown[to];
      groups[i] = to;
      moved ||= to !== from;
    });
  }
  return { groups, cohesion: squares.reduce((total, square) => total + Math.sqrt(square), 0) };
}

function add(sum: Float64Array, { words, weights }: Vector, sign: 1 | -1): Float64Array {
  for (let i = 0; i < words.length; i++) sum[words[i]] += sign * weights[i];
  return sum;
}

function dot(sum: Float64Array, { words, weights }: Vector): number {
  let product = 0;
  for (let i = 0; i < words.length; i++) product += sum[words[i]] * weights[i];
  return product;
}
