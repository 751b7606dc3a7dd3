import { expect, test } from '@jest/globals';
import { IMPACTS_SIZE, raiseToImpacts, writeImpacts } from '../../src/engine/codec/impacts.js';
import { encodeLength } from '../../src/engine/codec/norms.js';
import { IndexSchema } from '../../src/engine/IndexSchema.js';
import { IndexWriter } from '../../src/engine/IndexWriter.js';
import { normWeights } from '../../src/engine/matching/Bm25.js';
import { END } from '../../src/engine/reader.js';
import { createRandom } from '../support/random.js';

const SIZE = 12_000;

test.each([0.9, 0.3])('bounds and scans miss nothing across groups of blocks, in %d of the documents', share => {
  const random = createRandom(share * 10);
  const writer = new IndexWriter(IndexSchema.define('test', { fields: { body: { type: 'text' } } }));
  // Few documents stand out, so that most groups can be passed over.
  const freqs = random.list(SIZE, () => (!random.chance(share) ? 0 : random.chance(0.001) ? 2 + random.int(300) : 1));
  freqs.forEach((freq, doc) => {
    const values = ['word '.repeat(freq) + 'other '.repeat(20 + random.int(9))];
    writer.put({ key: String(doc).padStart(5, '0'), fields: [{ field: 'body', values }] });
  });
  const field = writer.snapshot()[0].reader.field('body');
  const weights = normWeights(25);
  const impacts = freqs.map((freq, doc) => freq * weights[field.norms()[doc]]);
  const found = { size: 0, docs: new Int32Array(128), scores: new Float64Array(128) };

  for (let round = 0; round < 50; round++) {
    const postings = field.postings(field.lookup('word'));
    // Each window has its own bar, so what one passes over may count in the next.
    for (let from = 0; from < SIZE;) {
      const to = Math.min(SIZE - 1, from + random.int(random.pick([300, 6000])));
      const least = random.pick([0.9, 1.2, 3]);
      expect(postings.maxImpact(from, to, weights)).toBeGreaterThanOrEqual(Math.max(...impacts.slice(from, to + 1)));
      const expected = [...impacts.keys()].slice(from, to + 1).filter(doc => impacts[doc] >= least);
      const docs = [];
      while (from <= to) {
        from = postings.scan(from, to, least, weights, found);
        docs.push(...found.docs.subarray(0, found.size));
      }
      expect(docs).toEqual(expected);
      expect(freqs.slice(to + 1, Math.min(from, END)).some(Boolean)).toBe(false);
    }
  }
});

test('impacts bound a block under any parameters, and tightly for a word that grows with its text', () => {
  const random = createRandom(7);
  const bytes = new Uint8Array(IMPACTS_SIZE);
  const docs = Int32Array.from({ length: 128 }, (_, doc) => doc);
  let looseness = 0;
  for (let round = 0; round < 300; round++) {
    const lengths = random.list(128, () => 1 + random.int(random.pick([10, 100, 2000])));
    const freqs = Int32Array.from(lengths, length => 1 + random.int(Math.ceil(length / 10)));
    const norms = Uint8Array.from(lengths, encodeLength);
    writeImpacts(bytes, 0, { docs, freqs }, 0, 128, norms);
    const ratioAt = weights =>
      raiseToImpacts(0, new DataView(bytes.buffer), 0, weights) /
      Math.max(...Array.from(docs, doc => freqs[doc] * weights[norms[doc]]));
    for (const b of [0, 0.3, 1]) expect(ratioAt(normWeights(1 + random.int(900), { b }))).toBeGreaterThanOrEqual(1);
    looseness += ratioAt(normWeights(50)) / 300;
  }
  expect(looseness).toBeLessThan(1.2);
});
