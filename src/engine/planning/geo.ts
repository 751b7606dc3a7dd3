import type { GeoPoint } from '../../schema/terms.js';
import type { NodeOf } from './TermLevelQuery.js';

/** The Earth's mean radius, in meters. */
const EARTH_RADIUS = 6_371_008.8;
const RADIANS = Math.PI / 180;
/** Below this many degrees a number is written with an exponent. It also covers the rounding of a band's edges. */
const TINY = 1e-6;

type GeoLeaf = NodeOf<'geoDistance' | 'geoBox'>;

/** Along a sphere, by the haversine formula, which stays exact for points that are close together. */
export function metersBetween(a: GeoPoint, b: GeoPoint): number {
  const north = Math.sin(((b.lat - a.lat) * RADIANS) / 2);
  const turn = Math.abs(b.lon - a.lon);
  const east = Math.sin((Math.min(turn, 360 - turn) * RADIANS) / 2);
  const haversine = north * north + cosine(a.lat) * cosine(b.lat) * east * east;
  return 2 * EARTH_RADIUS * Math.asin(Math.min(1, Math.sqrt(haversine)));
}

/** Exactly 0 at a pole, where longitude makes no difference. */
function cosine(latitude: number): number {
  return Math.abs(latitude) === 90 ? 0 : Math.cos(latitude * RADIANS);
}

export function containsTerm(leaf: GeoLeaf, term: string): boolean {
  const comma = term.indexOf(',');
  const lat = Number(term.slice(0, comma));
  const lon = Number(term.slice(comma + 1));
  if (leaf.kind === 'geoDistance') return metersBetween(leaf.center, { lat, lon }) <= leaf.meters;
  const { south, west, north, east } = leaf;
  if (lat < south || lat > north) return false;
  const spans = (at: number) => (west <= east ? at >= west && at <= east : at >= west || at <= east);
  // A pole has every longitude, and the date line has two.
  return spans(lon) || Math.abs(lat) === 90 || (Math.abs(lon) === 180 && spans(-lon));
}

/** Every term that can match starts with one of these, which name whole degrees of latitude. */
export function latitudePrefixes(leaf: GeoLeaf): string[] {
  const reach = leaf.kind === 'geoBox' ? 0 : leaf.meters / EARTH_RADIUS / RADIANS;
  const south = Math.max(-90, (leaf.kind === 'geoBox' ? leaf.south : leaf.center.lat - reach) - TINY);
  const north = Math.min(90, (leaf.kind === 'geoBox' ? leaf.north : leaf.center.lat + reach) + TINY);
  const wholes = new Set<string>();
  for (let degree = Math.floor(south); degree <= north; degree++) {
    // The band from -3 to -2 is written '-2.…', but for its edge.
    wholes.add(String(degree)).add(degree < 0 ? `-${-degree - 1}` : String(degree));
  }
  if (south <= TINY && north >= -TINY) for (let digit = 1; digit <= 9; digit++) wholes.add(`${digit}`).add(`-${digit}`);
  return [...wholes].flatMap(whole => [`${whole},`, `${whole}.`, `${whole}e`]);
}
