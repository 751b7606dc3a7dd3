import type { IndexField } from '../IndexSchema.js';
import { AllDocs } from '../matching/AllDocs.js';
import { Bm25, idf, normWeights } from '../matching/Bm25.js';
import { ConjunctionMatcher } from '../matching/ConjunctionMatcher.js';
import { ConstantMatcher } from '../matching/ConstantMatcher.js';
import { DisjunctionMatcher } from '../matching/DisjunctionMatcher.js';
import { ExclusionMatcher } from '../matching/ExclusionMatcher.js';
import type { Matcher } from '../matching/Matcher.js';
import { OptionalMatcher } from '../matching/OptionalMatcher.js';
import { PhraseMatcher } from '../matching/PhraseMatcher.js';
import { TermMatcher } from '../matching/TermMatcher.js';
import type { FieldReader, TermEntry } from '../reader.js';
import { DORMANT_FIELD } from '../segments/hiddenFields.js';
import type { LiveSegment } from '../segments/LiveSegment.js';
import type { TermLevelQuery } from './TermLevelQuery.js';

/** A query with its terms looked up and weighed. Segments are named by their index in the list that was planned. */
export interface Plan {
  /** A fresh matcher, or undefined when nothing in the segment can match. */
  matcher(segment: number): Matcher | undefined;
  /** The number of live matches, for plans that know it without matching. */
  count?(segment: number): number;
}

type Node<Kind> = Extract<TermLevelQuery, { kind: Kind }>;

/** One field over all the segments. */
interface FieldContext {
  readonly readers: readonly (FieldReader | undefined)[];
  readonly docCount: number;
  readonly normWeights: Float64Array;
}

export function planQuery(query: TermLevelQuery, segments: readonly LiveSegment[]): Plan {
  return new Planner(segments).plan(query);
}

class Planner {
  private readonly fields = new Map<IndexField, FieldContext>();

  constructor(private readonly segments: readonly LiveSegment[]) {}

  plan(query: TermLevelQuery): Plan {
    switch (query.kind) {
      case 'all':
        return this.all(query);
      case 'term':
        return this.term(query);
      case 'phrase':
        return this.phrase(query);
      case 'bool':
        return this.bool(query);
    }
  }

  private all({ boost }: Node<'all'>): Plan {
    const dormantIn = ({ reader }: LiveSegment) => {
      const field = reader.field(DORMANT_FIELD);
      return field && { field, term: field.lookup('')! };
    };
    return {
      matcher: index => {
        const all = new ConstantMatcher(new AllDocs(this.segments[index].reader.size), boost);
        const dormant = dormantIn(this.segments[index]);
        return dormant ? new ExclusionMatcher(all, dormant.field.postings(dormant.term)) : all;
      },
      count: index => {
        const segment = this.segments[index];
        const dormant = dormantIn(segment);
        return segment.liveCount - (dormant ? segment.docFreq(dormant.field, dormant.term) : 0);
      },
    };
  }

  private term({ field, term, boost }: Node<'term'>): Plan {
    const context = this.field(field);
    const { entries, weight } = this.lookup(context, term);
    const bm25 = new Bm25(boost * weight, context.normWeights);
    return {
      matcher: index => {
        const [reader, entry] = [context.readers[index]!, entries[index]];
        return entry && new TermMatcher(reader.postings(entry), reader.norms(), bm25);
      },
      count: index => (entries[index] ? this.segments[index].docFreq(context.readers[index]!, entries[index]) : 0),
    };
  }

  private phrase({ field, words, boost }: Node<'phrase'>): Plan {
    const context = this.field(field);
    const found = words.map(({ term }) => this.lookup(context, term));
    const bm25 = new Bm25(boost * found.reduce((sum, { weight }) => sum + weight, 0), context.normWeights);
    return {
      matcher: index => {
        if (found.some(({ entries }) => entries[index] === undefined)) return undefined;
        const reader = context.readers[index]!;
        const slots = found.map(({ entries }, i) => ({
          postings: reader.postings(entries[index]!),
          offset: words[i].position,
        }));
        return new PhraseMatcher(slots, reader.norms(), bm25);
      },
    };
  }

  private bool(query: Node<'bool'>): Plan {
    const [must, should, mustNot, filter] = [query.must, query.should, query.mustNot, query.filter].map(clauses =>
      clauses.map(clause => this.plan(clause)),
    );
    if (must.length + should.length === 1 && mustNot.length + filter.length === 0) return must[0] ?? should[0];
    return {
      matcher: index => {
        const required: Matcher[] = [];
        for (const [i, plan] of [...must, ...filter].entries()) {
          const matcher = plan.matcher(index);
          if (matcher === undefined) return undefined;
          required.push(i < must.length ? matcher : new ConstantMatcher(matcher, 0));
        }
        let matcher = anyOf(should, index);
        if (required.length > 0) {
          const all = required.length > 1 ? new ConjunctionMatcher(required) : required[0];
          matcher = matcher ? new OptionalMatcher(all, matcher) : all;
        }
        const excluded = matcher && anyOf(mustNot, index);
        return matcher && excluded ? new ExclusionMatcher(matcher, excluded) : matcher;
      },
    };
  }

  private lookup({ readers, docCount }: FieldContext, term: string) {
    let docFreq = 0;
    const entries = readers.map((reader, index): TermEntry | undefined => {
      const entry = reader?.lookup(term);
      if (entry) docFreq += this.segments[index].docFreq(reader!, entry);
      return entry;
    });
    return { entries, weight: idf(docFreq, docCount) };
  }

  private field(field: IndexField): FieldContext {
    let context = this.fields.get(field);
    if (context !== undefined) return context;
    let docCount = 0;
    let totalLength = 0;
    const readers = this.segments.map(segment => {
      const reader = segment.reader.field(field.name);
      if (reader) {
        const statistics = segment.statistics(reader);
        docCount += statistics.docCount;
        totalLength += statistics.totalLength;
      }
      return reader;
    });
    const averageLength = field.type === 'text' && docCount > 0 ? totalLength / docCount : 0;
    this.fields.set(field, (context = { readers, docCount, normWeights: normWeights(averageLength) }));
    return context;
  }
}

function anyOf(plans: readonly Plan[], segment: number): Matcher | undefined {
  const matchers = plans.map(plan => plan.matcher(segment)).filter(matcher => matcher !== undefined);
  return matchers.length > 1 ? new DisjunctionMatcher(matchers) : matchers[0];
}
