import { AtLeastMatcher } from '../matching/AtLeastMatcher.js';
import { ConjunctionMatcher } from '../matching/ConjunctionMatcher.js';
import { ConstantMatcher } from '../matching/ConstantMatcher.js';
import { DisjunctionMatcher } from '../matching/DisjunctionMatcher.js';
import { DisMaxMatcher } from '../matching/DisMaxMatcher.js';
import { ExclusionMatcher } from '../matching/ExclusionMatcher.js';
import type { Matcher } from '../matching/Matcher.js';
import { OptionalMatcher } from '../matching/OptionalMatcher.js';
import { explanation, type Explanation } from './Explanation.js';
import { scoreOf, type Plan, type ScoringPlan } from './Plan.js';

/** Keeps a tier's lowest score above the next one's highest when both are rounded to single precision. */
const TIER_MARGIN = 1.001;
/** A word is rare when the query's words have this many times its documents. */
const RARE = 32;

export class BoolPlan implements ScoringPlan {
  constructor(
    private readonly must: readonly ScoringPlan[],
    private readonly should: readonly ScoringPlan[],
    private readonly mustNot: readonly Plan[],
    private readonly filter: readonly Plan[],
    private readonly minimum: number,
  ) {}

  get ceiling(): number {
    return sumOfCeilings(this.must) + sumOfCeilings(this.should);
  }

  matcher(segment: number): Matcher | undefined {
    const { must, filter, minimum } = this;
    const required: Matcher[] = [];
    for (let i = 0; i < must.length + filter.length; i++) {
      const matcher = (i < must.length ? must[i] : filter[i - must.length]).matcher(segment);
      if (matcher === undefined) return undefined;
      required.push(i < must.length ? matcher : new ConstantMatcher(matcher, 0));
    }
    const optional = matchersOf(this.should, segment);
    if (optional.length < minimum) return undefined;
    if (minimum === optional.length) required.push(...optional.splice(0));
    else if (minimum > 1) required.push(new AtLeastMatcher(optional.splice(0), minimum));
    else if (minimum === 1) required.push(union(optional.splice(0)));

    let matcher = required.length > 1 ? new ConjunctionMatcher(required) : required[0];
    if (optional.length > 0) matcher = new OptionalMatcher(matcher, union(optional));
    const excluded = matchersOf(this.mustNot, segment);
    return excluded.length > 0 ? new ExclusionMatcher(matcher, union(excluded)) : matcher;
  }

  /** The strongest word of a disjunction, if it is rare beside the rest. */
  part(): Plan | undefined {
    const { must, should, mustNot, filter, minimum } = this;
    if (must.length + mustNot.length + filter.length > 0 || should.length < 2 || minimum > 1) return undefined;
    const strongest = should.reduce((best, plan) => (plan.ceiling > best.ceiling ? plan : best));
    return (strongest.postingCount ?? Infinity) * RARE < sumOfPostings(should) ? strongest : undefined;
  }

  explain(segment: number, doc: number): Explanation | undefined {
    const score = scoreOf(this, segment, doc);
    if (score === undefined) return undefined;
    const details = [...this.must, ...this.should].flatMap(plan => plan.explain(segment, doc) ?? []);
    return details.length === 1
      ? details[0]
      : explanation(score, details.length ? 'sum of' : 'only filters match', details);
  }
}

/** With `ranked`, each plan's matches get a bonus: the most that the plans after it can score. */
export function planDisMax(plans: readonly ScoringPlan[], tieBreaker: number, ranked: boolean): ScoringPlan {
  if (plans.length === 1) return plans[0];
  const bonuses = plans.map(() => 0);
  if (ranked) {
    for (let i = plans.length - 1; i > 0; i--)
      bonuses[i - 1] = Math.fround((bonuses[i] + plans[i].ceiling) * TIER_MARGIN);
  }
  const highest = plans.reduce((most, plan, i) => Math.max(most, plan.ceiling + bonuses[i]), 0);
  return {
    ceiling: highest + tieBreaker * sumOfCeilings(plans),
    postingCount: plans.every(plan => plan.postingCount !== undefined) ? sumOfPostings(plans) : undefined,

    matcher(segment) {
      const all = plans.map(plan => plan.matcher(segment));
      const matchers = all.filter(matcher => matcher !== undefined);
      const present = bonuses.filter((_, i) => all[i] !== undefined);
      // Rounding the one score too makes it the same whichever clauses a segment happens to have.
      return matchers.length === 0 ? undefined : new DisMaxMatcher(matchers, present, tieBreaker);
    },

    explain(segment, doc) {
      const [best, ...others] = plans
        .flatMap((plan, i) => {
          const part = plan.explain(segment, doc);
          return part ? { part, bonus: bonuses[i] } : [];
        })
        .sort((a, b) => b.part.value + b.bonus - (a.part.value + a.bonus));
      if (best === undefined) return undefined;
      const details = [best.part];
      if (best.bonus > 0) details.push(explanation(best.bonus, 'bonus that ranks it above less exact matches'));
      for (const { part } of tieBreaker > 0 ? others : []) details.push(scaled(part, tieBreaker));
      return explanation(scoreOf(this, segment, doc)!, 'best of the alternatives', details);
    },
  };
}

function scaled({ value, description, details }: Explanation, factor: number): Explanation {
  const parts = details.map(detail => scaled(detail, factor));
  return explanation(value * factor, `tie breaker ${factor} × ${description}`, parts);
}

function sumOfCeilings(plans: readonly ScoringPlan[]): number {
  return plans.reduce((sum, plan) => sum + plan.ceiling, 0);
}

function sumOfPostings(plans: readonly ScoringPlan[]): number {
  return plans.reduce((sum, plan) => sum + (plan.postingCount ?? 0), 0);
}

function matchersOf(plans: readonly Plan[], segment: number): Matcher[] {
  const matchers: Matcher[] = [];
  for (const plan of plans) {
    const matcher = plan.matcher(segment);
    if (matcher !== undefined) matchers.push(matcher);
  }
  return matchers;
}

function union(matchers: Matcher[]): Matcher {
  return matchers.length > 1 ? new DisjunctionMatcher(matchers) : matchers[0];
}
