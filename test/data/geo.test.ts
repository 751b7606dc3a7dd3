import { beforeAll, expect, test } from '@jest/globals';
import { q, SearchIndex } from '../../src/engine/index.js';
import { readJsonLines } from '../support/data.js';
import { createRandom } from '../support/random.js';

// Each use of a global is slow in Jest's sandbox.
const { asin, cos, hypot, PI, sin } = Math;
const RADIUS = 6_371_008.8;
const cities = readJsonLines('cities.jsonl');
let index;

beforeAll(async () => {
  index = await SearchIndex.open({ fields: { place: { type: 'geo' } } });
  for (const { id, lat, lon } of cities) index.put(id, { place: { lat, lon } });
});

const found = query =>
  index
    .search(query, { limit: cities.length })
    .hits.map(hit => hit.key)
    .sort();
const those = test =>
  cities
    .filter(test)
    .map(city => city.id)
    .sort();

/** By the chord between two points in space, which shares nothing with the engine's formula. */
function distance(a, b) {
  const [from, to] = [a, b].map(({ lat, lon }) => {
    const [north, east] = [lat, lon].map(degrees => (degrees * PI) / 180);
    return [cos(north) * cos(east), cos(north) * sin(east), sin(north)];
  });
  return 2 * RADIUS * asin(hypot(...from.map((value, axis) => value - to[axis])) / 2);
}

test('geoDistance finds the cities that brute force finds, also around the poles and the date line', () => {
  const random = createRandom(1);
  const edges = [90, 0, -18, -90].flatMap(lat => [179.5, -180].map(lon => ({ lat, lon })));
  let matches = 0;
  for (const center of [...edges, ...random.list(8, () => random.pick(cities))]) {
    const distances = new Map(cities.map(city => [city, distance(center, city)]));
    for (const meters of [1, 50_000, 800_000, 4_000_000, 15_000_000]) {
      const expected = those(city => distances.get(city) <= meters);
      expect(found(q.geoDistance('place', center, meters))).toEqual(expected);
      matches += expected.length;
    }
  }
  expect(matches).toBeGreaterThan(30_000);
});

test('geoBox finds the cities that brute force finds, edges included and across the date line', () => {
  const random = createRandom(2);
  let crossing = 0;
  for (let round = 0; round < 40; round++) {
    const corners = random.list(2, () => random.pick(cities));
    const [south, north] = corners.map(city => city.lat).sort((a, b) => a - b);
    const [west, east] = corners.map(city => city.lon);
    const eastOfWest = lon => (lon - west + 360) % 360;
    const expected = those(({ lat, lon }) => lat >= south && lat <= north && eastOfWest(lon) <= eastOfWest(east));
    expect(found(q.geoBox('place', { south, west, north, east }))).toEqual(expected);
    crossing += Number(west > east);
  }
  expect(crossing).toBeGreaterThan(10);
});
