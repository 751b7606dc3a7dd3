// What the stored samples hold. Changing anything here but to add a new format's sample defeats the test.
import { EntitySchema } from '@mikro-orm/core';
import { defineSearchable } from '../../src/index.js';

export const FOLDER = 'test/formats/format-1';

/** Enough for a word in every 25th document to fill two blocks of postings, and yet not be dense. */
export const ALONE_SIZE = 3400;
export const ORM_SIZE = 150;

const FISH = ['trout', 'pike', 'perch', 'carp', 'tench', 'bream', 'eel'];

export const noteOf = (id: number) => ({
  title: `${FISH[id % 7]} notes`,
  body: ['river', id % 25 === 0 && 'herons wading', id % 1000 === 7 && 'Café Žluťoučký 東京'].filter(Boolean).join(' '),
  tags: id % 10 === 0 ? ['deep', 'cold'] : ['shallow'],
  weight: (id % 40) / 4 - 2,
  caught: new Date(Date.UTC(2020, id % 12, 1)),
  released: id % 3 === 0,
});

export const idsUpTo = (size: number) => Array.from({ length: size }, (_, i) => i + 1);

export const FIELDS = {
  title: { type: 'text', store: true, sortable: true },
  body: { type: 'text', analyzer: 'english', store: 'compressed' },
  tags: { type: 'keyword' },
  weight: { type: 'number' },
  caught: { type: 'date' },
  released: { type: 'boolean' },
  place: { type: 'geo', store: true },
} as const;

export const PLACE = { lat: 50.08, lon: 14.42 };

export const Angler = new EntitySchema({
  name: 'Angler',
  properties: { id: { type: 'integer', primary: true }, name: { type: 'string' } },
});

export const Note = new EntitySchema({
  name: 'Note',
  properties: {
    id: { type: 'integer', primary: true },
    title: { type: 'string' },
    body: { type: 'string' },
    weight: { type: 'double' },
    caught: { type: 'datetime' },
    released: { type: 'boolean' },
    angler: { kind: 'm:1', entity: () => Angler },
  },
});

defineSearchable(Note, {
  // It owes nothing to the runtime or to a package, whose upgrade rightly rebuilds an index under the ORM.
  analyzer: { tokenizer: 'whitespace' },
  fields: { title: { store: true }, body: {}, weight: {}, caught: {}, released: {} },
  embedded: { angler: { fields: ['name'] } },
});
