// One process of an application that uses the built package. Its parent calls `commands` by message.
import { setTimeout as sleep } from 'node:timers/promises';
import { EntitySchema } from '@mikro-orm/core';
import { defineSearchable, SearchExtension, SearchService } from 'mikro-orm-searchable';

const { database, version } = JSON.parse(process.argv[2]);
const WORDS = ['red', 'green', 'blue', 'black', 'white'];
const AUTHORS = 3;

const columns = { id: { type: 'number', primary: true }, text: { type: 'string' } };
const Author = new EntitySchema({ name: 'Author', properties: columns });
const Book = new EntitySchema({
  name: 'Book',
  properties: { ...columns, author: { kind: 'm:1', entity: () => Author } },
});
defineSearchable(Book, { version, fields: { text: {} }, embedded: { author: { fields: ['text'] } } });

const errors = [];
const log = [];
const { MikroORM } = await import(database.clientUrl ? '@mikro-orm/postgresql' : '@mikro-orm/sqlite');
const orm = await MikroORM.init({
  entities: [Author, Book],
  ...database,
  extensions: [SearchExtension.configure({ onError: error => errors.push(error.message) })],
  logger: message => log.push(message),
});

const below = bound => Math.floor(Math.random() * bound);
const word = () => WORDS[below(WORDS.length)];
const sql = query => orm.em.getConnection().execute(query);
let writing;
let stopped = false;

async function find(query) {
  const { hits } = await new SearchService(orm.em.fork()).search(Book, query, { limit: 10_000, hydrate: false });
  return hits.map(hit => hit.key).sort((a, b) => a - b);
}

/** Adds a book and changes another row. The pause lets later transactions commit first. */
function write(mark, pause) {
  return orm.em.fork().transactional(async em => {
    const book = em.create(Book, { text: `${word()} ${mark}`, author: 1 + below(AUTHORS) });
    await em.flush();
    await sleep(below(pause));
    const [entity, id] = below(5) === 0 ? [Author, 1 + below(AUTHORS)] : [Book, 1 + below(book.id)];
    const other = await em.findOne(entity, id);
    if (other) other.text = other.text.replace(/^\w+/, word());
    return book.id;
  });
}

const commands = {
  find,
  sql,
  report: () => ({ errors, log }),

  async createSchema(books) {
    await orm.schema.update();
    const em = orm.em.fork();
    for (let i = 0; i < AUTHORS; i++) em.create(Author, { text: word() });
    for (let i = 0; i < books; i++) em.create(Book, { text: `${word()} seed`, author: 1 });
    await em.flush();
  },

  /** Tells the parent of each commit, with what a search then found. Resolves after the first. */
  startWriting(name, pause) {
    return new Promise(started => {
      writing = (async () => {
        for (let round = 0; !stopped; round++) {
          const mark = name + round.toString(26).replace(/\d/g, digit => 'qrstuvwxyz'[digit]);
          try {
            const id = await write(mark, pause);
            process.send({ committed: { id, mark } });
            process.send({ searched: { expected: [id], found: await find(mark) } });
            started();
          } catch {
            // A crash, a deadlock or a busy file fails a round. Only what was committed counts.
          }
          // SQLite's lock is not fair, so a writer that never rested would starve the others.
          await sleep(50);
        }
      })();
    });
  },

  async stopWriting() {
    stopped = true;
    await writing;
  },

  /** For each word, the books by the index and by the tables. */
  async compare() {
    const rows = await sql(
      'select b.id, b.text, a.text as author from book b join author a on a.id = author_id order by 1',
    );
    const having = word => rows.filter(row => row.author === word || row.text.split(' ')[0] === word);
    return { index: await Promise.all(WORDS.map(find)), tables: WORDS.map(word => having(word).map(row => row.id)) };
  },
};

process.on('message', async ({ call, command, args }) => {
  try {
    process.send({ call, result: await commands[command](...args) });
  } catch (error) {
    process.send({ call, error: error.stack });
  }
});
process.on('disconnect', () => process.exit());
process.send({ call: 0 });
