import { defineEntity } from '@mikro-orm/core';
import { MikroORM } from '@mikro-orm/sqlite';
import { defineSearchable, SearchExtension, SearchService } from 'mikro-orm-searchable';

const Item = defineEntity({
  name: 'Item',
  properties: p => ({ id: p.integer().primary(), subject: p.string() }),
});
defineSearchable(Item, { analyzer: 'english', fields: { subject: { boost: 2 } } });

const orm = await MikroORM.init({ entities: [Item], dbName: ':memory:', extensions: [SearchExtension] });
await orm.schema.update();
const em = orm.em.fork();
em.create(Item, { id: 1, subject: 'Complete timesheet' });
await em.flush();

const searchService = new SearchService(em);
const { total, results } = await searchService.search(Item, 'timesheets');
console.log(total, results[0].subject);
// @ts-expect-error The installed types are not `any`.
void results[0].subjct;
await orm.close();
