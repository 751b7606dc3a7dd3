import { EntitySchema } from '@mikro-orm/core';
import { defineSearchable } from '../../src/index.js';

/**
 * Publishers have authors, authors have a profile and books, and books have tags and an editor. Deleting a publisher
 * cascades to its authors and their books; deleting an editor only unlinks.
 */
export function defineLibrary({ book = {}, author = {}, tag = {} } = {}) {
  const id = { type: 'number', primary: true };
  const name = { type: 'string' };
  const entity = (title, properties) => new EntitySchema({ name: title, properties: { id, name, ...properties } });

  const Publisher = entity('Publisher', {});
  const Editor = entity('Editor', {});
  const Profile = entity('Profile', {
    author: {
      kind: '1:1',
      entity: () => Author,
      inversedBy: 'profile',
      owner: true,
      deleteRule: 'cascade',
      updateRule: 'cascade',
    },
  });
  const Author = entity('Author', {
    visits: { type: 'number', default: 0 },
    publisher: { kind: 'm:1', entity: () => Publisher, deleteRule: 'cascade', updateRule: 'cascade' },
    profile: { kind: '1:1', entity: () => Profile, mappedBy: 'author', nullable: true },
    books: { kind: '1:m', entity: () => Book, mappedBy: 'author' },
  });
  const Tag = entity('Tag', { books: { kind: 'm:n', entity: () => Book, mappedBy: 'tags' } });
  const Book = entity('Book', {
    author: { kind: 'm:1', entity: () => Author, inversedBy: 'books', deleteRule: 'cascade', updateRule: 'cascade' },
    editor: { kind: 'm:1', entity: () => Editor, nullable: true, deleteRule: 'set null', updateRule: 'cascade' },
    tags: { kind: 'm:n', entity: () => Tag, inversedBy: 'books', owner: true, updateRule: 'cascade' },
  });

  const fields = ['name'];
  defineSearchable(Book, {
    fields: { name: {} },
    embedded: { author: { fields: ['name', 'publisher.name'] }, tags: { fields }, editor: { fields } },
    ...book,
  });
  defineSearchable(Author, {
    fields: { name: {} },
    embedded: { books: { fields: ['name', 'tags.name'] }, profile: { fields } },
    ...author,
  });
  defineSearchable(Tag, { fields: { name: {} }, embedded: { books: { fields } }, ...tag });
  const entities = { Publisher, Editor, Profile, Author, Tag, Book };
  return { ...entities, entities: Object.values(entities) };
}
