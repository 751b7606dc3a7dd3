import type { IndexField } from '../IndexSchema.js';
import { POSITION_GAP } from '../reader.js';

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
      const tokens = analyzer?.tokens(value) ?? [{ term: value, position: 0, start: 0, end: value.length }];
      for (const { term, position, start, end } of tokens) {
        if (wanted?.has(term) === false) continue;
        const occurrence = { term, position: base + position, item, start, end };
        if (this.byTerm.get(term)?.push(occurrence) === undefined) this.byTerm.set(term, [occurrence]);
      }
      if (tokens.length > 0) base += tokens[tokens.length - 1].position + 1 + POSITION_GAP;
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
