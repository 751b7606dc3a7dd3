import type { Analyzer } from '../../analysis/Analyzer.js';
import { TokenBuffer } from '../../analysis/TokenBuffer.js';
import type { IndexSchema } from '../../engine/IndexSchema.js';
import type { Document } from '../../schema/document.js';
import { decodeNumber } from '../../schema/numbers.js';
import { sortKey } from '../../schema/sortKey.js';
import { TERM_CODECS, type GeoPoint } from '../../schema/terms.js';
import { DORMANT, exactTerm, KEY, LINKS, LIVE, NEXT_POSITION, NOTE, SAME_POSITION, STATE } from './layout.js';
import { rolesOf, serverField, tokenTerm, type Role } from './layout.js';

const MAX_VOCABULARY_BYTES = 16 << 20;

/** Turns documents into the JSON that a server takes. */
export class DocumentEncoder {
  private readonly roles: ReadonlyMap<string, readonly (readonly [Role, string])[]>;
  private tokens = new TokenBuffer();
  /** By id in the vocabulary. */
  private terms: string[] = [];

  constructor(private readonly schema: IndexSchema) {
    const named = (name: string) => (role: Role) => [role, serverField(role, name)] as const;
    this.roles = new Map(schema.fields.map(field => [field.name, rolesOf(field).map(named(field.name))]));
  }

  /** Throws when analysis does. */
  encode({ key, fields, links, note, dormant }: Document): string {
    if (this.tokens.vocabulary.byteSize > MAX_VOCABULARY_BYTES) [this.tokens, this.terms] = [new TokenBuffer(), []];
    const encoded: Record<string, unknown> = { [KEY]: exactTerm(key), [STATE]: dormant ? DORMANT : LIVE };
    if (links?.length) encoded[LINKS] = links.map(exactTerm);
    encoded[NOTE] = note?.toWellFormed();
    for (const { field, values, stored } of fields) {
      for (const [role, name] of this.roles.get(field)!) {
        const value = role === 'stored' ? stored : this.valuesFor(role, field, values);
        if (value?.length) encoded[name] = value;
      }
    }
    return JSON.stringify(encoded);
  }

  private valuesFor(role: Exclude<Role, 'stored'>, field: string, values: readonly string[]): unknown[] {
    const { type, analyzer } = this.schema.get(field);
    if (role === 'tokens') return values.map(text => this.tokensOf(text, analyzer!)).filter(text => text !== '');
    const terms = values.length > 1 ? [...new Set(values)] : values;
    if (role === 'point') return terms.map(term => pointOf(TERM_CODECS.geo.decode(term) as GeoPoint));
    if (role === 'number') return terms.map(term => finite(decodeNumber(term)));
    return terms.map(term => exactTerm(type === 'text' ? sortKey(term) : type === 'geo' ? '' : term));
  }

  private tokensOf(text: string, analyzer: Analyzer): string {
    const { tokens, terms } = this;
    analyzer.run(text, tokens);
    const { count, positions, vocabulary } = tokens;
    while (terms.length < vocabulary.size) terms.push(tokenTerm(vocabulary.text(terms.length)));
    let result = '';
    for (let i = 0, next = 0; i < count; i++) {
      if (i > 0) result += positions[i] < next ? SAME_POSITION : NEXT_POSITION;
      for (; next < positions[i]; next++) result += SAME_POSITION + NEXT_POSITION;
      result += terms[tokens.terms[i]] || SAME_POSITION;
      next = positions[i] + 1;
    }
    return result;
  }
}

/** Without an exponent, which servers do not read. They keep seven decimals. */
export function pointOf({ lat, lon }: GeoPoint): string {
  return `${lat.toFixed(9)},${lon.toFixed(9)}`;
}

function finite(value: number): number {
  return Math.max(-Number.MAX_VALUE, Math.min(value, Number.MAX_VALUE));
}
