import { isTooManyCompletions } from '../../query/errors.js';
import type { IndexField } from '../IndexSchema.js';
import type { Bm25Parameters } from '../matching/Bm25.js';
import { Deadline } from '../matching/Deadline.js';
import type { LiveSegment } from '../segments/LiveSegment.js';
import { BoolPlan, planDisMax } from './compoundPlans.js';
import { constantPlan, planAll, planExists, planTermSet } from './constantPlans.js';
import { FieldContext } from './FieldContext.js';
import type { ScoringPlan } from './Plan.js';
import { planFuzzy } from './planFuzzy.js';
import { planPhrase, planSpan } from './positionPlans.js';
import type { NodeOf, TermLevelQuery } from './TermLevelQuery.js';
import { TermPlan } from './TermPlan.js';

/** Looks a query's terms up and weighs them. With a deadline, this and the plan's matchers may throw `TimeIsUp`. */
export function planQuery(
  query: TermLevelQuery,
  segments: readonly LiveSegment[],
  parameters: Bm25Parameters = {},
  deadline = Deadline.NONE,
): ScoringPlan {
  return new Planner(segments, parameters, deadline).plan(query);
}

class Planner {
  private readonly contexts: FieldContext[] = [];

  constructor(
    private readonly segments: readonly LiveSegment[],
    private readonly parameters: Bm25Parameters,
    private readonly deadline: Deadline,
  ) {}

  plan(query: TermLevelQuery): ScoringPlan {
    switch (query.kind) {
      case 'term': {
        const context = this.context(query.field);
        return new TermPlan(query, context, context.lookup(query.term));
      }
      case 'bool': {
        const { must, should, mustNot, filter, minimumShouldMatch } = query;
        return new BoolPlan(this.all(must), this.all(should), this.all(mustNot), this.all(filter), minimumShouldMatch);
      }
      case 'disMax':
        return planDisMax(this.all(query.queries), query.tieBreaker, query.ranked);
      case 'constantScore': {
        const inner = this.plan(query.query);
        return constantPlan(
          query.boost,
          () => 'a query that only selects',
          segment => inner.matcher(segment),
        );
      }
      case 'all':
        return planAll(query.boost, this.segments, this.deadline);
      case 'phrase':
        return this.phrase(query);
      case 'span':
        return planSpan(query, this.context(query.field));
      case 'fuzzy':
        return planFuzzy(query, this.context(query.field));
      case 'exists':
        return planExists(query, this.context(query.field));
      default:
        return planTermSet(query, this.context(query.field));
    }
  }

  private phrase(query: NodeOf<'phrase'>): ScoringPlan {
    try {
      return planPhrase(query, this.context(query.field));
    } catch (error) {
      if (query.fallback && isTooManyCompletions(error)) return this.plan(query.fallback);
      throw error;
    }
  }

  private all(queries: readonly TermLevelQuery[]): ScoringPlan[] {
    const plans: ScoringPlan[] = [];
    for (let i = 0; i < queries.length; i++) plans.push(this.plan(queries[i]));
    return plans;
  }

  private context(field: IndexField): FieldContext {
    for (const context of this.contexts) if (context.field === field) return context;
    const context = new FieldContext(field, this.segments, this.parameters, this.deadline);
    this.contexts.push(context);
    return context;
  }
}
