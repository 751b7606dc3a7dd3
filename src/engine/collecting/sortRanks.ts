import { sortKey } from '../../schema/sortKey.js';
import { compareTerms, TERM_CODECS, type GeoPoint } from '../../schema/terms.js';
import type { IndexSchema } from '../IndexSchema.js';
import { metersBetween } from '../planning/geo.js';
import type { FieldReader, SegmentReader } from '../reader.js';
import { sortFieldOf } from '../segments/hiddenFields.js';
import { allTerms, countBefore, termReader } from './dictionaries.js';
import type { SortClause, SortValue } from './order.js';
import { ReaderCache } from './ReaderCache.js';
import { singleOrdinals } from './singleOrdinals.js';

/** One clause within one segment, as numbers: the lower rank comes first. Missing values rank at an infinity. */
export interface SortRanks {
  rankOf(doc: number, score: number): number;
  valueAt(rank: number): SortValue;
  /** A value that the segment lacks ranks between its neighbours. */
  rankOfValue(value: SortValue): number;
  readonly column?: RankedColumn;
}

/** A field in which a document's rank is `sign` times its one ordinal, and `missing` for the ordinal -1. */
export interface RankedColumn {
  readonly field: FieldReader;
  readonly ordinals: Int32Array;
  readonly sign: number;
  readonly missing: number;
}

/** Numbers that rise as values do, and the way between the two. */
interface Scale {
  valueAt(step: number): string | number;
  stepOf(value: string | number): number;
}

const NUMBERS: Scale = { valueAt: step => step, stepOf: Number };
const keywordOrders = new ReaderCache<FieldReader, { keys: string[]; steps: Int32Array }>();
const places = new ReaderCache<FieldReader, GeoPoint[]>();

export function sortRanks(clause: SortClause, schema: IndexSchema, reader: SegmentReader): SortRanks {
  const sign = clause.descending ? -1 : 1;
  const missing = clause.missingFirst ? -Infinity : Infinity;
  const on = (scale: Scale, rankOf: SortRanks['rankOf']): SortRanks => ({
    rankOf,
    valueAt: rank => (rank === missing ? null : scale.valueAt(sign * rank)),
    rankOfValue: value => (value === null ? missing : sign * scale.stepOf(value)),
  });
  if (!('field' in clause)) {
    if (clause.by === 'score') return on(NUMBERS, (_, score) => sign * score);
    return on(
      sortedTexts(reader.size, doc => reader.key(doc)),
      doc => sign * doc,
    );
  }

  const type = schema.find(clause.field)?.type;
  const field = reader.field(type === 'text' ? sortFieldOf(clause.field) : clause.field);
  const column = field?.column();
  if (!field || !column) return on({ valueAt: () => 0, stepOf: () => 0 }, () => missing);
  const single = singleOrdinals(field);
  /** Of several values, the one that comes first counts; of several places, the nearest. */
  const ranks = (scale: Scale, stepAt: (ordinal: number) => number, pick = sign) =>
    on(scale, doc => {
      if (single) return single[doc] < 0 ? missing : sign * stepAt(single[doc]);
      let best = Infinity;
      for (let i = column.start(doc), end = column.start(doc + 1); i < end; i++) {
        best = Math.min(best, pick * stepAt(column.ordinal(i)));
      }
      return best === Infinity ? missing : sign * pick * best;
    });

  if (clause.by === 'distance') {
    const points = places.get(field, '', () => allTerms(field).map(term => TERM_CODECS.geo.decode(term) as GeoPoint));
    return ranks(NUMBERS, ordinal => metersBetween(clause.from, points[ordinal]), 1);
  }
  if (type !== 'keyword') {
    const byOrdinal = ranks(sortedTexts(field.termCount, termReader(field)), ordinal => ordinal);
    return single ? { ...byOrdinal, column: { field, ordinals: single, sign, missing } } : byOrdinal;
  }
  const { keys, steps } = keywordOrders.get(field, '', () => orderKeywords(field));
  return ranks(
    sortedTexts(keys.length, step => keys[step]),
    ordinal => steps[ordinal],
  );
}

function sortedTexts(count: number, textAt: (step: number) => string): Scale {
  return {
    valueAt: textAt,
    stepOf(value) {
      const step = countBefore(count, textAt, value as string);
      return step < count && textAt(step) === value ? step : step - 0.5;
    },
  };
}

/** A dictionary is in byte order, which puts 'Zoo' before 'apple'. */
function orderKeywords(field: FieldReader) {
  const byOrdinal = allTerms(field).map(sortKey);
  const keys = [...new Set(byOrdinal)].sort(compareTerms);
  const stepOf = new Map(keys.map((key, step) => [key, step]));
  return { keys, steps: Int32Array.from(byOrdinal, key => stepOf.get(key)!) };
}
