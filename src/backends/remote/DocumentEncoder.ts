import type { IndexSchema } from '../../engine/IndexSchema.js';
import type { Document, FieldValues } from '../../schema/document.js';
import { decodeNumber } from '../../schema/numbers.js';
import { sortKey } from '../../schema/sortKey.js';
import { TERM_CODECS, type GeoPoint } from '../../schema/terms.js';
import {
  DORMANT,
  exactTerm,
  KEY,
  LINKS,
  LIVE,
  NOTE,
  pointOf,
  rolesOf,
  serverField,
  STATE,
  type Role,
} from './layout.js';
import { TokenPrinter } from './TokenPrinter.js';

/** Turns documents into the JSON that a server takes. */
export class DocumentEncoder {
  private readonly roles: ReadonlyMap<string, readonly (readonly [Role, string])[]>;
  private readonly printer = new TokenPrinter();

  constructor(private readonly schema: IndexSchema) {
    const named = (name: string) => (role: Role) => [role, serverField(role, name)] as const;
    this.roles = new Map(schema.fields.map(field => [field.name, rolesOf(field).map(named(field.name))]));
  }

  /** Throws when analysis does. */
  encode({ key, fields, links, note, dormant }: Document): string {
    let json = `{"${KEY}":${JSON.stringify(exactTerm(key))},"${STATE}":"${dormant ? DORMANT : LIVE}"`;
    if (links?.length) json += `,"${LINKS}":${JSON.stringify(links.map(exactTerm))}`;
    if (note !== undefined) json += `,"${NOTE}":${JSON.stringify(note.toWellFormed())}`;
    for (const given of fields) {
      for (const [role, name] of this.roles.get(given.field)!) {
        const value = this.valueFor(role, given);
        if (value) json += `,"${name}":${value}`;
      }
    }
    return `${json}}`;
  }

  /** As JSON; undefined when there is none. */
  private valueFor(role: Role, { field, values, stored }: FieldValues): string | undefined {
    if (role === 'stored') return stored ? JSON.stringify(stored) : undefined;
    if (values.length === 0) return undefined;
    const { type, analyzer } = this.schema.get(field);
    if (role === 'tokens') {
      const texts = values.map(text => this.printer.print(text, analyzer!)).filter(text => text !== '');
      return texts.length > 0 ? `["${texts.join('","')}"]` : undefined;
    }
    const terms = values.length > 1 ? [...new Set(values)] : values;
    if (role === 'point') return JSON.stringify(terms.map(term => pointOf(TERM_CODECS.geo.decode(term) as GeoPoint)));
    if (role === 'number') return JSON.stringify(terms.map(term => finite(decodeNumber(term))));
    return JSON.stringify(terms.map(term => exactTerm(type === 'text' ? sortKey(term) : type === 'geo' ? '' : term)));
  }
}

function finite(value: number): number {
  return Math.max(-Number.MAX_VALUE, Math.min(value, Number.MAX_VALUE));
}
