import { expect, test } from '@jest/globals';
import { SearchIndex } from '../../src/engine/index.js';
import { readJsonLines } from '../support/data.js';

const EARTH_RADIUS = 6_371_008.8;

/** By the straight line through the Earth, which shares no formula with the engine. */
function metersBetween(...places) {
  const [a, b] = places.map(place => {
    const [lat, lon] = [place.lat, place.lon].map(degrees => (degrees * Math.PI) / 180);
    return [Math.cos(lat) * Math.cos(lon), Math.cos(lat) * Math.sin(lon), Math.sin(lat)];
  });
  return 2 * EARTH_RADIUS * Math.asin(Math.hypot(...a.map((value, i) => value - b[i])) / 2);
}

test.each([
  { lat: 50.08, lon: 14.42 },
  { lat: -17, lon: 180 },
  { lat: 60, lon: -179.9 },
  { lat: 90, lon: 0 },
  { lat: -90, lon: 77 },
])('cities sort by their distance from %j as brute force sorts them', async from => {
  const cities = readJsonLines('cities.jsonl');
  const index = await SearchIndex.open({ fields: { place: { type: 'geo' } } });
  for (const { id, lat, lon } of cities) index.put(id, { place: { lat, lon } });
  const meters = new Map(cities.map(city => [city.id, metersBetween(from, city)]));
  const expected = [...meters.values()].sort((a, b) => a - b);
  const { hits } = index.search('', { orderBy: { place: { from } }, limit: cities.length });
  const isRight = ({ key, distance }, i) =>
    Math.abs(distance - meters.get(key)) + Math.abs(distance - expected[i]) < 0.01;
  expect(hits.filter(isRight)).toHaveLength(cities.length);
});
