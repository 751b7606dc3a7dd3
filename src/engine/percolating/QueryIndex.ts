import type { FieldValues } from '../../schema/document.js';
import type { IndexSchema } from '../IndexSchema.js';
import { MemoryDocument } from '../memory/MemoryDocument.js';
import type { TermLevelQuery } from '../planning/TermLevelQuery.js';
import { MAX_PREFIX_LENGTH, requirementsOf, type Anchor } from './anchors.js';

/** A query is found by its rarest requirement. So many more are checked before it is run. */
const MAX_CHECKS = 4;

/** One anchor, shared by all the queries that name it. */
interface Slot {
  readonly anchor: Anchor;
  /** The queries that are found by it, each with a second slot that it needs, so that most are never even read. */
  entries: Map<Entry, Slot> | undefined;
  uses: number;
  /** The last round whose document had it. */
  seenIn: number;
}

interface Entry {
  readonly id: string;
  readonly order: number;
  readonly query: TermLevelQuery;
  readonly requirements: readonly (readonly Slot[])[];
  triedIn: number;
}

interface FieldSlots {
  readonly terms: Map<string, Slot>;
  readonly prefixes: Map<string, Slot>;
}

/** Analyzed queries, indexed by the terms that they require. The engine's own matchers decide on the few that remain. */
export class QueryIndex {
  private readonly entries = new Map<string, Entry>();
  private readonly slots = new Map<string, FieldSlots>();
  /** Those that require nothing, such as a negation alone. */
  private readonly unanchored = new Set<Entry>();
  private readonly document = new MemoryDocument();
  private added = 0;
  private round = 0;

  constructor(private readonly schema: IndexSchema) {}

  get size(): number {
    return this.entries.size;
  }

  add(id: string, query: TermLevelQuery): void {
    this.remove(id);
    const requirements = requirementsOf(query, anchor => this.estimate(anchor))
      .slice(0, 1 + MAX_CHECKS)
      .map(anchors => anchors.map(anchor => this.use(anchor)));
    const entry: Entry = { id, order: this.added++, query, requirements, triedIn: 0 };
    this.entries.set(id, entry);
    const second = requirements.find((slots, rank) => rank > 0 && slots.length === 1)?.[0];
    if (requirements.length === 0) this.unanchored.add(entry);
    else for (const slot of requirements[0]) (slot.entries ??= new Map()).set(entry, second ?? slot);
  }

  remove(id: string): boolean {
    const entry = this.entries.get(id);
    if (entry === undefined) return false;
    this.unanchored.delete(entry);
    for (const slot of entry.requirements.flat()) {
      slot.entries?.delete(entry);
      if (--slot.uses === 0) this.slotsFor(slot.anchor).delete(slot.anchor.text);
    }
    return this.entries.delete(id);
  }

  /** The ids of the queries that match, in the order in which they were added. */
  match(fields: readonly FieldValues[]): string[] {
    const { document } = this;
    try {
      for (const { field, values } of fields) document.add(this.schema.get(field), values);
      const matches = this.candidates().filter(entry => document.score(entry.query) !== undefined);
      return matches.sort((a, b) => a.order - b.order).map(entry => entry.id);
    } finally {
      document.clear();
    }
  }

  private candidates(): Entry[] {
    const round = ++this.round;
    const isSeen = (slot: Slot) => slot.seenIn === round;
    const isMet = (slots: readonly Slot[]) => slots.some(isSeen);
    const candidates = [...this.unanchored];
    const consider = (second: Slot, entry: Entry) => {
      if (second.seenIn !== round || entry.triedIn === round) return;
      entry.triedIn = round;
      if (entry.requirements.every(isMet)) candidates.push(entry);
    };
    for (const { entries } of this.markSlots(round)) entries?.forEach(consider);
    return candidates;
  }

  /** The slots of the anchors that the document has. */
  private markSlots(round: number): Slot[] {
    const seen: Slot[] = [];
    const mark = (slot: Slot | undefined) => {
      if (slot === undefined || slot.seenIn === round) return;
      slot.seenIn = round;
      seen.push(slot);
    };
    for (const field of this.document.fields) {
      const slots = this.slots.get(field.name);
      if (slots === undefined) continue;
      const table = field.sorted();
      for (let ordinal = 0; ordinal < table.size; ordinal++) {
        const term = table.text(ordinal);
        mark(slots.terms.get(term));
        const longest = slots.prefixes.size === 0 ? -1 : Math.min(term.length, MAX_PREFIX_LENGTH);
        for (let length = 0; length <= longest; length++) mark(slots.prefixes.get(term.slice(0, length)));
      }
    }
    return seen;
  }

  /** Short terms are common, and so are those that many queries name. */
  private estimate(anchor: Anchor): number {
    const uses = this.slotsFor(anchor).get(anchor.text)?.uses ?? 0;
    const { length } = anchor.text;
    return (uses + 1) * (anchor.isPrefix ? 8 ** (MAX_PREFIX_LENGTH - length) : 1 / (length + 1));
  }

  private use(anchor: Anchor): Slot {
    const slots = this.slotsFor(anchor);
    let slot = slots.get(anchor.text);
    if (slot === undefined) slots.set(anchor.text, (slot = { anchor, entries: undefined, uses: 0, seenIn: 0 }));
    slot.uses++;
    return slot;
  }

  private slotsFor({ field, isPrefix }: Anchor): Map<string, Slot> {
    let slots = this.slots.get(field);
    if (slots === undefined) this.slots.set(field, (slots = { terms: new Map(), prefixes: new Map() }));
    return isPrefix ? slots.prefixes : slots.terms;
  }
}
