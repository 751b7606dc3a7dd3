import type { Query } from '../../query/Query.js';
import { prepareQuery } from '../planning/prepareQuery.js';
import type { IndexSearchOptions } from '../search.js';
import { JointSchema } from './JointSchema.js';
import { Matches, SegmentMatches, type Source } from './Matches.js';

/** The `total` of each query. What is hidden is worked out once for all of them. */
export function countEach(
  sources: readonly Source[],
  queries: readonly (string | Query)[],
  options: IndexSearchOptions,
): number[] {
  const joint = new JointSchema(sources.map(source => source.schema));
  const counts = queries.map(() => 0);
  sources.forEach(({ segments }, origin) => {
    const everything = new Matches(sources, origin, joint, '', options);
    const [schema, own] = [joint.widened(origin), joint.optionsFor(origin, options)];
    queries.forEach((query, i) => {
      const plan = prepareQuery(schema, segments, query, own);
      everything.segments.forEach(({ segment, hidden }, index) => {
        counts[i] += new SegmentMatches(plan, index, segment, hidden).count();
      });
    });
  });
  return counts;
}
