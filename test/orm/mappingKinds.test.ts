import { expect, test } from '@jest/globals';
import { EntitySchema, raw, Type } from '@mikro-orm/core';
import { defineSearchable, q } from '../../src/index.js';
import { newDatabase, openOrm, ormMajor } from '../support/orm.js';

const id = { type: 'number', primary: true };
const name = { type: 'string' };
const entity = (title, properties = {}, options = {}) =>
  new EntitySchema({ name: title, properties: { id, name, ...properties }, ...options });
const toOne = (target, options = {}) => ({ kind: 'm:1', entity: target, ...options });

class Prefixed extends Type {
  convertToDatabaseValue = value => value && `k-${value}`;
  convertToJSValue = value => value?.replace(/^k-/, '');
  getColumnType = () => 'varchar(20)';
}

/** With its indexes built, so that every write has to come through the journal. */
async function open(entities, options?) {
  const app = await openOrm(entities, options);
  await app.service.sync();
  const change = (type, key, values) => app.save(async em => void em.assign(await em.findOneOrFail(type, key), values));
  return { ...app, change };
}

test('binary and JSON columns are left out unasked, and a JSON field holds its values', async () => {
  const File = entity('File', {
    bytes: { type: 'uint8array' },
    notes: { type: 'json', columnType: 'text' },
  });
  const Page = entity('Page', { notes: { type: 'json' } });
  defineSearchable(File);
  defineSearchable(Page, { fields: { notes: {} } });
  const app = await open([File, Page]);
  const notes = { colour: 'red', parts: [{ label: 'lid' }] };
  await app.save(em => [
    em.create(File, { name: 'map', bytes: Buffer.from('a'), notes }),
    em.create(Page, { name: '', notes }),
  ]);
  expect([await app.keys(File, '+map -red'), await app.keys(Page, '+red +lid -colour')]).toEqual([[1], [1]]);
});

test('the relations that a function names are loaded and followed', async () => {
  const Firm = entity('Firm');
  const User = entity('User', { firm: toOne(() => Firm, { ref: true }) });
  const Post = entity('Post', { user: toOne(() => User) });
  defineSearchable(Post, { fields: { employer: { value: post => post.user?.firm.$.name } } });
  const app = await open([Firm, User, Post]);
  await app.save(em => em.create(Post, { name: '', user: { name: '', firm: { name: 'acme' } } }));
  expect(await app.keys(Post, 'acme')).toEqual([1]);
  await app.change(Firm, 1, { name: 'globex' });
  expect(await app.keys(Post, 'globex')).toEqual([1]);
});

test('a collection follows the columns of its own condition', async () => {
  const Reply = entity('Reply', { spam: { type: 'boolean' }, post: toOne(() => Post) });
  const Post = entity('Post', {
    replies: { kind: '1:m', entity: () => Reply, mappedBy: 'post', where: { spam: false } },
  });
  defineSearchable(Post, { embedded: { replies: { fields: ['name'] } } });
  const app = await open([Post, Reply]);
  await app.save(em => em.create(Reply, { name: 'pills', spam: false, post: { name: '' } }));
  expect(await app.keys(Post, 'pills')).toEqual([1]);
  await app.change(Reply, 1, { spam: true });
  expect(await app.keys(Post, 'pills')).toEqual([]);
});

test.each([true, false])('a relation in an embeddable cascades (embedded in turn: %s)', async embeds => {
  const Country = entity('Country');
  const country = toOne(() => Country, { deleteRule: 'cascade' });
  const Address = new EntitySchema({ name: 'Address', embeddable: true, properties: { name, country } });
  const Shop = entity('Shop', { address: { kind: 'embedded', entity: () => Address } });
  if (embeds) defineSearchable(Address, { embedded: { country: { fields: ['name'] } } });
  defineSearchable(Shop, { embedded: { address: {} } });
  const app = await open([Country, Address, Shop]);
  await app.save(em => em.create(Country, { name: 'peru' }));
  await app.save(em => em.create(Shop, { name: '', address: { name: 'lima', country: 1 } }));
  expect(await app.keys(Shop, embeds ? 'peru' : 'lima')).toEqual([1]);
  await app.save(em => em.remove(em.getReference(Country, 1)));
  expect(await app.keys(Shop, '')).toEqual([]);
});

const INHERITANCE = [{ discriminatorColumn: 'kind' }, ...(ormMajor >= 7 ? [{ inheritance: 'tpt' }] : [])];

test.each(INHERITANCE)('a root finds the fields and relations of each subclass (%j)', async inheritance => {
  class Pet {}
  class Cat extends Pet {}
  class Dog extends Pet {}
  const Owner = entity('Owner');
  const sound = { type: 'string', nullable: true };
  const root = new EntitySchema({ class: Pet, abstract: true, ...inheritance, properties: { id, name } });
  const owner = toOne(() => Owner, { nullable: true });
  defineSearchable(Pet, { fields: { name: {} } });
  defineSearchable(Cat, { fields: { sound: {} } });
  defineSearchable(Dog, { fields: { sound: {} }, embedded: { owner: {} } });
  const app = await open([
    ...[root, Owner],
    new EntitySchema({ class: Cat, extends: root, properties: { sound } }),
    new EntitySchema({ class: Dog, extends: root, properties: { sound, owner } }),
  ]);
  await app.save(em => em.create(Cat, { name: '', sound: 'meow' }));
  await app.save(em => em.create(Dog, { name: '', sound: 'woof', owner: { name: 'ann' } }));
  await app.change(Owner, 1, { name: 'bob' });
  expect([await app.keys(Pet, 'meow'), await app.keys(Pet, '+woof +bob')]).toEqual([[1], [2]]);
});

test.each(INHERITANCE)("a subclass's relation is followed deep in a path (%j)", async inheritance => {
  class Pet {}
  class Cat extends Pet {}
  class Dog extends Pet {}
  const Town = entity('Town');
  const Owner = entity('Owner', { town: toOne(() => Town) });
  const Visit = entity('Visit', { pet: toOne(() => Pet) });
  const root = new EntitySchema({ class: Pet, abstract: true, ...inheritance, properties: { id, name } });
  defineSearchable(Visit, { embedded: { pet: { fields: ['name', 'owner.name', 'owner.town.name'] } } });
  const app = await open([
    ...[root, Town, Owner, Visit],
    new EntitySchema({ class: Cat, extends: root }),
    new EntitySchema({ class: Dog, extends: root, properties: { owner: toOne(() => Owner, { nullable: true }) } }),
  ]);
  await app.save(em => em.create(Visit, { name: '', pet: em.create(Cat, { name: 'tom' }) }));
  const owner = { name: 'ann', town: { name: 'leeds' } };
  await app.save(em => em.create(Visit, { name: '', pet: em.create(Dog, { name: 'rex', owner }) }));
  expect([await app.keys(Visit, 'tom'), await app.keys(Visit, '+rex +ann +leeds')]).toEqual([[1], [2]]);
  await app.change(Town, 1, { name: 'york' });
  expect(await app.keys(Visit, 'york')).toEqual([2]);
  await app.change(Dog, 2, { owner: null });
  expect([await app.keys(Visit, 'ann york'), app.errors]).toEqual([[], []]);
});

test('a computed value that is not text says which type to add', async () => {
  const values = { date: new Date(0), number: [10], geo: { lat: 1, lon: 2 }, text: ['route', 66] };
  const Post = entity('Post');
  const fields = { guessed: { value: post => values[post.name] }, size: { type: 'text', value: () => 7 } };
  defineSearchable(Post, { fields });
  const app = await open([Post]);
  await app.save(em => Object.keys(values).map(name => em.create(Post, { name })));
  expect(await app.keys(Post, '+66 +size:7')).toEqual([4]);
  expect(app.errors.map(error => error.message).sort()).toEqual(
    ['date', 'number', 'geo'].map(type => expect.stringMatching(`Post.guessed .* Add type: '${type}'`)),
  );
});

test('an onLoad hook never gets half an entity', async () => {
  const User = entity('User');
  const onLoad = [({ entity }) => void entity.name.toUpperCase()];
  const Post = entity('Post', { user: toOne(() => User) }, { hooks: { onLoad } });
  defineSearchable(Post, { embedded: { user: {} } });
  const app = await open([User, Post]);
  await app.save(em => em.create(Post, { name: 'hello', user: { name: 'ann' } }));
  expect([await app.keys(Post, 'ann'), app.errors]).toEqual([[1], []]);
});

test('a former key of a custom type is journalled as it was stored', async () => {
  const Book = entity('Book', { id: { type: Prefixed, primary: true } });
  defineSearchable(Book);
  const app = await open([Book]);
  await app.save(em => em.create(Book, { id: 'a', name: 'dune' }));
  expect(await app.keys(Book, 'dune')).toEqual(['a']);
  await app.save(async em => void ((await em.findOneOrFail(Book, 'a')).id = 'b'));
  expect(await app.keys(Book, 'dune')).toEqual(['b']);
});

test('relations are indexed when the identity map is disabled', async () => {
  const User = entity('User');
  const Post = entity('Post', { user: toOne(() => User) });
  defineSearchable(Post, { embedded: { user: {} } });
  const app = await open([User, Post], { disableIdentityMap: true });
  await app.save(em => em.create(Post, { name: '', user: { name: 'ann' } }));
  expect(await app.keys(Post, 'ann')).toEqual([1]);
});

test('a row whose discriminator changes moves to the index of its new class', async () => {
  class Pet {}
  class Cat extends Pet {}
  class Dog extends Pet {}
  const root = new EntitySchema({
    class: Pet,
    abstract: true,
    discriminatorColumn: 'kind',
    properties: { id, name, kind: name },
  });
  defineSearchable(Pet, { fields: { name: {} } });
  const app = await open([root, ...[Cat, Dog].map(type => new EntitySchema({ class: type, extends: root }))]);
  await app.save(em => em.create(Cat, { name: 'rex', kind: 'cat' }));
  expect(await app.keys(Cat, 'rex')).toEqual([1]);
  await app.save(async em => void ((await em.findOneOrFail(Pet, 1)).kind = 'dog'));
  const dogs = await app.orm.em.fork().find(Dog, {});
  expect([await app.keys(Cat, 'rex'), dogs.length, await app.keys(Dog, 'rex')]).toEqual([[], 1, [1]]);
});

const COMPOSITE = { id: { ...id, autoincrement: false }, code: { ...name, primary: true } };

test.each([
  ['composite', COMPOSITE, { id: 1, code: 'a' }, [1, 'a'], '1,a'],
  ['custom', { id: { type: Prefixed, primary: true } }, { id: 'a' }, 'a', 'k-a'],
  ['numeric', {}, { id: 1 }, 1, 1],
])('a relation to a %s key is indexed alike with mapToPk and without', async (_, properties, values, key, term) => {
  const Shelf = entity('Shelf', properties);
  const nullable = true;
  const Box = entity('Box', { plain: toOne(() => Shelf), mapped: toOne(() => Shelf, { mapToPk: true, nullable }) });
  defineSearchable(Box, { fields: { plain: {}, mapped: {} } });
  const app = await open([Shelf, Box]);
  await app.save(em => em.create(Shelf, { ...values, name: '' }));
  await app.save(em => [key, null].map((mapped, i) => em.create(Box, { id: i + 1, name: '', plain: key, mapped })));
  const found = [await app.keys(Box, q.term('plain', term)), await app.keys(Box, q.term('mapped', term))];
  expect([found, app.errors]).toEqual([[[1, 2], [1]], []]);
});

test('a key can hold a composite relation with mapToPk', async () => {
  const Shelf = entity('Shelf', COMPOSITE);
  const Box = entity('Box', { id: COMPOSITE.id, shelf: toOne(() => Shelf, { mapToPk: true, primary: true }) });
  defineSearchable(Box, { fields: { name: {} } });
  const app = await open([Shelf, Box]);
  await app.save(em => em.create(Shelf, { id: 1, code: 'a', name: '' }));
  await app.save(em => em.create(Box, { id: 5, shelf: [1, 'a'], name: 'nails' }));
  expect([await app.keys(Box, 'nails'), app.errors]).toEqual([[[5, 1, 'a']], []]);
  expect((await app.searcher().search(Box, 'nails')).results).toMatchObject([{ id: 5, shelf: [1, 'a'] }]);
});

const reading = word =>
  ({
    ale: class extends Type {
      convertToJSValue = () => 'ale';
      getColumnType = () => 'varchar(255)';
    },
    beer: class extends Type {
      convertToJSValue = () => 'beer';
      getColumnType = () => 'varchar(255)';
    },
  })[word];
const first = { value: post => post.replies[0].name };

test.each([
  ['where', word => ({ replies: { where: { name: word } } })],
  // Version 6 cannot copy a schema that holds raw SQL.
  ...(ormMajor < 7
    ? []
    : [
        ['raw value', word => ({ replies: { where: { name: raw('?', [word]) } } })],
        ['raw key', word => ({ replies: { where: { [raw(alias => `${alias}.name = ?`, [word])]: [] } } })],
      ]),
  ['orderBy', word => ({ replies: { orderBy: { name: word === 'ale' ? 'asc' : 'desc' } } })],
  ['formula', word => ({ label: { formula: `'${word}'` }, fields: { label: {} } })],
  [
    'formula that a function reads',
    word => ({ label: { formula: `'${word}'` }, fields: { shown: { value: post => post.label } } }),
  ],
  ['custom type', word => ({ label: { type: reading(word) }, fields: { label: { type: 'text' } } })],
])("a changed %s in the ORM's mapping rebuilds the index, and an unchanged one does not", async (_, mappingFor) => {
  const database = newDatabase();
  const start = async (word, fill = false) => {
    const { replies, label, fields = { first } } = mappingFor(word);
    const Reply = entity('Reply', { post: toOne(() => Post) });
    const Post = entity('Post', {
      label: { ...name, ...label },
      replies: { kind: '1:m', entity: () => Reply, mappedBy: 'post', ...replies },
    });
    defineSearchable(Post, { fields });
    const app = await open([Post, Reply], { database });
    if (fill)
      await app.save(em => em.create(Post, { name: '', label: 'x', replies: [{ name: 'ale' }, { name: 'beer' }] }));
    const found = await app.keys(Post, word);
    await app.orm.close();
    return [found, app.log.some(line => line.includes('its mapping has changed'))];
  };
  expect([await start('ale', true), await start('ale'), await start('beer')]).toEqual([
    [[1], false],
    [[1], false],
    [[1], true],
  ]);
});
