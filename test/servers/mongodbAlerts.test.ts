import { expect, test } from '@jest/globals';
import { EntitySchema, ObjectId } from '@mikro-orm/mongodb';
import { defineSearchable } from '../../src/index.js';
import { listen } from '../support/alerts.js';
import { newDatabase, openOrm } from '../support/orm.js';
import { useServer } from './support/useServer.js';

const server = useServer('mongodb');

const common = { _id: { type: 'ObjectId', runtimeType: 'ObjectId', primary: true }, name: { type: 'string' } };
const Shop = new EntitySchema({ name: 'Shop', properties: common });
const Offer = new EntitySchema({ name: 'Offer', properties: { ...common, shop: { kind: 'm:1', entity: () => Shop } } });
defineSearchable(Offer, { fields: { name: {} }, embedded: { shop: { fields: ['name'] } } });

test('saved searches keep ObjectIds and raise alerts on MongoDB', async () => {
  const app = await openOrm([Shop, Offer], { database: newDatabase(server.url) });
  const alerts = listen(app);
  const { savedSearches } = app.searcher();
  const [near, far] = await app.save(em => ['near', 'far'].map(name => em.create(Shop, { _id: new ObjectId(), name })));
  const add = shop => app.save(em => em.create(Offer, { name: 'kettle', shop: shop._id }));
  await add(near);
  await savedSearches.save('ann', 'here', Offer, 'kettle', { where: { shop: near._id } });
  await savedSearches.save('ann', 'outlet', Offer, 'outlet');

  const [local, remote] = [await add(near), await add(far)];
  expect(await alerts()).toEqual([`here:${local._id}`]);
  await app.save(async em => ((await em.findOneOrFail(Shop, far._id)).name = 'outlet'));
  expect(await alerts()).toEqual([`outlet:${remote._id}`]);
  expect((await savedSearches.run('ann', 'here')).total).toBe(2);
  expect([await savedSearches.remove('ann', 'here'), app.errors]).toEqual([true, []]);
});
