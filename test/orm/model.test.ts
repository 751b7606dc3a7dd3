import { expect, test } from '@jest/globals';
import { q } from '../../src/index.js';
import { defineLibrary } from '../support/library.js';
import { openOrm } from '../support/orm.js';
import { createRandom } from '../support/random.js';

/** TEST_ROUNDS and TEST_SEED make a longer run, or another one. */
const ROUNDS = Number(process.env.TEST_ROUNDS ?? 35);
const WORDS = ['ash', 'birch', 'cedar'];

/** For each searchable entity and field: SQL for the pairs of a key and a word that the index should hold. */
const EXPECTED = {
  Book: {
    name: 'select id, name from book',
    'author.name': 'select b.id, a.name from book b join author a on a.id = b.author_id',
    'author.publisher.name':
      'select b.id, p.name from book b join author a on a.id = b.author_id join publisher p on p.id = a.publisher_id',
    'tags.name': 'select l.book_id as id, t.name from book_tags l join tag t on t.id = l.tag_id',
    'editor.name': 'select b.id, e.name from book b join editor e on e.id = b.editor_id',
  },
  Author: {
    name: 'select id, name from author',
    'books.name': 'select author_id as id, name from book',
    'books.tags.name':
      'select b.author_id as id, t.name from book b join book_tags l on l.book_id = b.id join tag t on t.id = l.tag_id',
    'profile.name': 'select author_id as id, name from profile',
  },
  Tag: {
    name: 'select id, name from tag',
    'books.name': 'select l.tag_id as id, b.name from book_tags l join book b on b.id = l.book_id',
  },
};

class Rollback extends Error {}

/** Random writes. Each takes an entity manager with nothing loaded, and does nothing where it has no row to act on. */
function createWrites(library, random, service) {
  const { Publisher, Editor, Profile, Author, Tag, Book } = library;
  let nextId = 1;
  const word = () => random.pick(WORDS);
  const fresh = () => ({ id: nextId++, name: word() });
  const anyId = async (em, entity) =>
    random.pick(await em.execute(`select id from ${entity.name.toLowerCase()} order by id`))?.id;
  const withRows = (entities, write) => async em => {
    const ids = [];
    for (const entity of entities) ids.push(await anyId(em, entity));
    if (!ids.includes(undefined)) await write(em, ...ids);
  };
  const ofAnyEntity = write => em => {
    const entity = random.pick(library.entities);
    return withRows([entity], (_, id) => write(em, entity, id))(em);
  };
  const loaded = (em, entity, id, relation) => em.findOneOrFail(entity, id, { populate: [relation] });
  const toggle = (collection, item) => (collection.contains(item) ? collection.remove(item) : collection.add(item));
  const addBook = withRows([Author], (em, author) => em.create(Book, { ...fresh(), author }));

  const seenByTheOrm = [
    em => em.create(random.pick([Editor, Tag]), fresh()),
    em => {
      const author = em.create(Author, { ...fresh(), publisher: em.create(Publisher, fresh()) });
      em.create(Profile, { ...fresh(), author });
      em.create(Book, { ...fresh(), author, tags: [em.create(Tag, fresh())], editor: em.create(Editor, fresh()) });
    },
    addBook,
    addBook,
    ofAnyEntity(async (em, entity, id) => ((await em.findOneOrFail(entity, id)).name = word())),
    ofAnyEntity((em, entity, id) => (em.getReference(entity, id).name = word())),
    ofAnyEntity((em, entity, id) => em.remove(em.getReference(entity, id))),
    withRows([Tag], (em, id) => em.upsert(Tag, { id, name: word() })),
    withRows([Book, Author], (em, id, author) =>
      em.upsertMany(Book, [
        { id, name: word(), author },
        { ...fresh(), author },
      ]),
    ),
    withRows([Book, Author], (em, book, id) => (em.getReference(Book, book).author = em.getReference(Author, id))),
    withRows([Book, Editor], (em, book, id) => (em.getReference(Book, book).editor = em.getReference(Editor, id))),
    withRows(
      [Author, Publisher],
      (em, author, id) => (em.getReference(Author, author).publisher = em.getReference(Publisher, id)),
    ),
    withRows([Author, Book], async (em, id, book) =>
      (await loaded(em, Author, id, 'books')).books.add(em.getReference(Book, book)),
    ),
    withRows([Book, Tag], async (em, id, tag) =>
      toggle((await loaded(em, Book, id, 'tags')).tags, em.getReference(Tag, tag)),
    ),
    withRows([Tag, Book], async (em, id, book) =>
      toggle((await loaded(em, Tag, id, 'books')).books, em.getReference(Book, book)),
    ),
    withRows([Book], async (em, id) => (await em.findOneOrFail(Book, id)).tags.removeAll()),
    ofAnyEntity(async (em, entity, id) => {
      await em.nativeUpdate(entity, id, { name: word() });
      await service(em).index(entity.name, [id]);
    }),
  ];
  const seenByTriggers = [
    withRows([Author], (em, author) => em.insert(Book, { ...fresh(), author })),
    ofAnyEntity((em, entity) => em.nativeUpdate(entity, { name: word() }, { name: word() })),
    ofAnyEntity((em, entity, id) => em.nativeDelete(entity, id)),
    withRows([Book, Author], (em, id, author) =>
      em.createQueryBuilder(Book).update({ author }).where({ id }).execute(),
    ),
    withRows([Tag], (em, id) => em.execute('delete from book_tags where tag_id = ?', [id], 'run')),
    withRows([Book], async (em, book) => {
      const tag = fresh();
      await em.insert(Tag, tag);
      await em.execute('insert into book_tags (book_id, tag_id) values (?, ?)', [book, tag.id], 'run');
    }),
    ofAnyEntity((em, entity, id) =>
      em.execute(`update ${entity.name.toLowerCase()} set id = ? where id = ?`, [nextId++, id], 'run'),
    ),
  ];
  return { seenByTheOrm, seenByTriggers };
}

test.each([
  [1, false],
  [2, true],
])('the index equals the database after every random write (seed %d, triggers: %s)', async (seed, triggers) => {
  const random = createRandom(seed + Number(process.env.TEST_SEED ?? 0));
  const library = defineLibrary();
  const app = await openOrm(library.entities, { search: { triggers } });
  const { seenByTheOrm, seenByTriggers } = createWrites(library, random, app.searcher);
  const writes = triggers ? [...seenByTheOrm, ...seenByTriggers, ...seenByTriggers] : seenByTheOrm;

  const fieldsWithHits = new Set();
  const check = async em => {
    for (const [entity, fields] of Object.entries(EXPECTED)) {
      const ids = rows => [...new Set(rows.map(row => row.id))].sort((a, b) => a - b);
      for (const [field, sql] of Object.entries(fields)) {
        const rows = await em.execute(sql);
        if (field === 'name') expect([entity, await app.keys(library[entity], '', em)]).toEqual([entity, ids(rows)]);
        for (const word of WORDS.slice(1)) {
          const found = await app.keys(library[entity], q.term(field, word), em);
          if (found.length > 0) fieldsWithHits.add(`${entity}.${field}`);
          expect([entity, field, found]).toEqual([entity, field, ids(rows.filter(row => row.name === word))]);
        }
      }
    }
  };

  const step = async (em, depth) => {
    if (depth < 3 && random.chance(0.2)) {
      const work = async inner => {
        for (let steps = 1 + random.int(3); steps > 0; steps--) await step(inner, depth + 1);
        if (random.chance(0.4)) throw new Rollback();
      };
      await em
        .transactional(work, { clear: true })
        .catch(error => (error instanceof Rollback ? undefined : Promise.reject(error)));
    } else {
      await random.pick(writes)(em);
      await em.flush();
    }
    em.clear();
    // Some steps go unchecked, so that the journal also holds several changes at once.
    if (random.chance(0.7)) await check(em);
  };

  for (let seeded = 0; seeded < 6; seeded++) await app.save(seenByTheOrm[1]);
  for (let round = 0; round < ROUNDS; round++) {
    await step(app.orm.em.fork(), 0);
    if (random.chance(0.1)) await app.service[random.pick(['optimize', 'optimize', 'reindex'])]();
  }
  await check(app.orm.em.fork());
  expect(await app.service.verify()).toEqual({ missing: [], stale: [], orphaned: [] });
  expect(fieldsWithHits.size).toBe(Object.values(EXPECTED).flatMap(Object.keys).length);
  expect(app.errors).toEqual([]);
});
