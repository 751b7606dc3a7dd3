import type { IndexField } from '../IndexSchema.js';
import { POSITION_GAP } from '../reader.js';
import { scanTokens } from '../words/scanTokens.js';

/** One token of a field's values. */
export interface Occurrence {
  readonly term: string;
  readonly position: number;
  /** Which of the values it is in. */
  readonly item: number;
  readonly start: number;
  readonly end: number;
}

const NONE: readonly Occurrence[] = [];

/** One field of one document, analyzed as the index did it. */
export class FieldTokens {
  private readonly byTerm = new Map<string, Occurrence[]>();

  /** With `wanted`, all other terms are left out. */
  constructor({ analyzer }: IndexField, values: readonly string[], wanted?: ReadonlySet<string>) {
    let base = 0;
    values.forEach((value, item) => {
      let last = -1;
      const add = (term: string, position: number, start: number, end: number) => {
        last = position;
        if (wanted?.has(term) === false) return;
        const occurrence = { term, position: base + position, item, start, end };
        const known = this.byTerm.get(term);
        if (known) known.push(occurrence);
        else this.byTerm.set(term, [occurrence]);
      };
      if (analyzer === undefined) add(value, 0, 0, value.length);
      else
        scanTokens(analyzer, value, (term, { positions, starts, ends }, i) =>
          add(term, positions[i], starts[i], ends[i]),
        );
      if (last >= 0) base += last + 1 + POSITION_GAP;
    });
  }

  /** By rising position. */
  of(term: string): readonly Occurrence[] {
    return this.byTerm.get(term) ?? NONE;
  }

  where(test: (term: string) => boolean): Occurrence[] {
    return [...this.byTerm].flatMap(([term, occurrences]) => (test(term) ? occurrences : NONE));
  }
}
