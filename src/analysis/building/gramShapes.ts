import type { GramShape } from '../grams.js';
import type { StepOptions } from './StepOptions.js';

export function readGramShape(options: StepOptions): GramShape {
  return options.sizes(1, { min: 2, max: 3 });
}

export function readEdgeShape(options: StepOptions): GramShape {
  return { ...options.sizes(1, { min: 1, max: 20 }), side: options.choice('side', ['front', 'back']) ?? 'front' };
}
