/** A score, and the parts that it is made of. `String(explanation)` gives it as indented text. */
export interface Explanation {
  readonly value: number;
  readonly description: string;
  /** If there are any, their values add up to `value`, but for rounding. */
  readonly details: readonly Explanation[];
  toString(): string;
}

class ScorePart implements Explanation {
  constructor(
    readonly value: number,
    readonly description: string,
    readonly details: readonly Explanation[],
  ) {}

  toString(): string {
    const details = this.details.map(detail => detail.toString().replace(/^/gm, '  '));
    return [`${rounded(this.value)} = ${this.description}`, ...details].join('\n');
  }
}

export function explanation(value: number, description: string, details: readonly Explanation[] = []): Explanation {
  return new ScorePart(value, description, details);
}

export function rounded(value: number): number {
  return Number(value.toPrecision(4));
}
