import { ConstantMatcher } from '../matching/ConstantMatcher.js';
import type { Deadline } from '../matching/Deadline.js';
import { ExclusionMatcher } from '../matching/ExclusionMatcher.js';
import type { DocSet } from '../matching/Matcher.js';
import { AllDocs, ScannedDocs } from '../matching/ScannedDocs.js';
import { TermDocs, TermUnion } from '../matching/TermUnion.js';
import { copyEntry } from '../reader.js';
import { DORMANT_FIELD } from '../segments/hiddenFields.js';
import type { LiveSegment } from '../segments/LiveSegment.js';
import { describeLeaf } from './describeLeaf.js';
import { explanation } from './Explanation.js';
import type { FieldContext } from './FieldContext.js';
import { scoreOf, type ScoringPlan } from './Plan.js';
import type { MultiTermLeaf, NodeOf } from './TermLevelQuery.js';
import { ordinalsOf, visitTerms } from './termSets.js';

/** Reading a term's postings costs about as much as testing this many documents in a column. */
const DOCS_PER_TERM = 32;
const FEW_TERMS = 16;

/** Gives some documents one score. */
export function constantPlan(
  score: number,
  describe: () => string,
  docs: (segment: number) => DocSet | undefined,
): ScoringPlan {
  return {
    ceiling: Math.fround(score),
    matcher(segment) {
      const found = docs(segment);
      return found && new ConstantMatcher(found, score);
    },
    explain(segment, doc) {
      const value = scoreOf(this, segment, doc);
      return value === undefined ? undefined : explanation(value, `${describe()}, constant score`);
    },
  };
}

/** Dormant documents have no other term, so this is the one plan that has to leave them out. */
export function planAll(boost: number, segments: readonly LiveSegment[], deadline: Deadline): ScoringPlan {
  const dormantIn = ({ reader }: LiveSegment) => {
    const field = reader.field(DORMANT_FIELD);
    return field && { field, term: field.lookup('')! };
  };
  const plan = constantPlan(
    boost,
    () => 'every document',
    index => {
      const { size } = segments[index].reader;
      const all = new AllDocs(size, deadline);
      const dormant = dormantIn(segments[index]);
      return dormant ? new ExclusionMatcher(new ConstantMatcher(all, 0), dormant.field.postings(dormant.term)) : all;
    },
  );
  plan.count = index => {
    const dormant = dormantIn(segments[index]);
    return segments[index].liveCount - (dormant ? segments[index].docFreq(dormant.field, dormant.term) : 0);
  };
  return plan;
}

export function planExists(leaf: NodeOf<'exists'>, context: FieldContext): ScoringPlan {
  return constantPlan(
    leaf.boost,
    () => describeLeaf(leaf),
    segment => {
      const reader = context.readers[segment];
      if (reader === undefined) return undefined;
      const norms = reader.norms();
      return new ScannedDocs(
        context.segments[segment].reader.size,
        reader.docCount,
        doc => norms[doc] !== 0,
        context.deadline,
      );
    },
  );
}

type OpenDocs = () => DocSet | undefined;

export function planTermSet(leaf: MultiTermLeaf, context: FieldContext): ScoringPlan {
  // Counting and explaining ask for a segment's documents again.
  const prepared: OpenDocs[] = [];
  return constantPlan(
    leaf.boost,
    () => describeLeaf(leaf),
    segment => {
      if (context.readers[segment] === undefined) return undefined;
      return (prepared[segment] ??= rangeOfColumn(leaf, context, segment) ?? uniteTerms(leaf, context, segment))();
    },
  );
}

/** A wide range tests single documents in the column. To list them all, it takes the cheaper of column and postings. */
function rangeOfColumn(leaf: MultiTermLeaf, context: FieldContext, segment: number): OpenDocs | undefined {
  const reader = context.readers[segment]!;
  const column = leaf.kind === 'range' && reader.column();
  if (!column) return undefined;
  const { size } = context.segments[segment].reader;
  const [first, end] = ordinalsOf(leaf, reader);
  if (end - first <= FEW_TERMS) return undefined;
  const hasValueInside = (doc: number) => {
    for (let i = column.start(doc), last = column.start(doc + 1); i < last; i++) {
      const ordinal = column.ordinal(i);
      if (ordinal >= first) return ordinal < end;
    }
    return false;
  };
  const width = end - first;
  const isOneEach = reader.docCount === size && column.start(size) === size;
  // One comparison, so that nothing has to be predicted.
  const passes = isOneEach ? (doc: number) => (column.ordinal(doc) - first) >>> 0 < width : hasValueInside;
  const cost = Math.ceil((reader.docCount * width) / reader.termCount);
  if (width > size / DOCS_PER_TERM) return () => new ScannedDocs(size, cost, passes, context.deadline);
  let docs: TermDocs | undefined;
  return () => new TermUnion(() => (docs ??= docsOfTerms(leaf, context, segment)), cost, context.deadline, passes);
}

function uniteTerms(leaf: MultiTermLeaf, context: FieldContext, segment: number): OpenDocs {
  const docs = docsOfTerms(leaf, context, segment);
  const cost = Math.min(docs.cost, context.segments[segment].reader.size);
  return () => (cost === 0 ? undefined : new TermUnion(() => docs, cost, context.deadline));
}

function docsOfTerms(leaf: MultiTermLeaf, context: FieldContext, segment: number): TermDocs {
  const reader = context.readers[segment]!;
  const docs = new TermDocs(reader, context.segments[segment].reader.size, context.deadline);
  visitTerms(leaf, reader, context.deadline, entry => docs.add(copyEntry(entry)));
  return docs;
}
