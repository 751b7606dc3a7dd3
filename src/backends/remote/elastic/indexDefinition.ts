import type { IndexSchema } from '../../../engine/IndexSchema.js';
import { POSITION_GAP } from '../../../engine/reader.js';
import { MAX_PAGE_DEPTH } from '../../../engine/search.js';
import { SAME_POSITION, serverFields, type Role } from '../layout.js';
import type { Connection } from '../options.js';

const UNLIMITED = 2 ** 31 - 1;

const TYPES: Record<Role, object> = {
  // Field data is loaded only to complete the last word of a phrase.
  tokens: { type: 'text', analyzer: 'ready', position_increment_gap: POSITION_GAP, fielddata: true },
  exact: { type: 'keyword' },
  number: { type: 'double', index: false },
  point: { type: 'geo_point' },
  stored: { type: 'text', index: false, store: true },
};

/** Splits ready tokens, and restores their positions. */
const ANALYSIS = {
  tokenizer: { positions: { type: 'char_group', tokenize_on_chars: ['\\u0020'], max_token_length: 1 << 20 } },
  filter: {
    alternatives: { type: 'pattern_capture', patterns: [`([^${SAME_POSITION}]+)`], preserve_original: false },
    gaps: { type: 'stop', stopwords: [SAME_POSITION] },
  },
  analyzer: { ready: { tokenizer: 'positions', filter: ['alternatives', 'gaps'] } },
};

/** Writes go through an alias, and demand one, so that a late write cannot bring a deleted index back. */
export const WRITE_ALIAS_SUFFIX = '-writes';

export function indexDefinition(
  index: string,
  schema: IndexSchema,
  { shards, replicas }: Pick<Connection, 'shards' | 'replicas'>,
): object {
  const fields = serverFields(schema);
  return {
    aliases: { [index + WRITE_ALIAS_SUFFIX]: {} },
    settings: {
      number_of_shards: shards,
      ...(replicas === undefined ? { auto_expand_replicas: '0-1' } : { number_of_replicas: replicas }),
      // For this long, a delete's version keeps a late write out.
      gc_deletes: '1h',
      max_result_window: MAX_PAGE_DEPTH + 1,
      max_terms_count: UNLIMITED,
      max_regex_length: UNLIMITED,
      'mapping.total_fields.limit': Math.max(1000, fields.length * 2),
      analysis: ANALYSIS,
    },
    mappings: {
      dynamic: 'strict',
      _source: { enabled: false },
      properties: Object.fromEntries(fields.map(([name, role]) => [name, TYPES[role]])),
    },
  };
}
