// MikroORM 6 has no standard decorators of its own, so a schema maps the class.
import { EntitySchema } from '@mikro-orm/core';
import { MikroORM } from '@mikro-orm/sqlite';
import { Searchable, SearchExtension, SearchField, SearchService } from 'mikro-orm-searchable';

@Searchable({ analyzer: 'english' })
class Item {
  id!: number;
  @SearchField({ boost: 2 }) subject!: string;
}
const schema = new EntitySchema({
  class: Item,
  properties: { id: { type: 'integer', primary: true }, subject: { type: 'string' } },
});

const orm = await MikroORM.init({ entities: [schema], dbName: ':memory:', extensions: [SearchExtension] });
await orm.schema.update();
const em = orm.em.fork();
em.create(Item, { subject: 'Complete timesheet' });
await em.flush();

const { total, results } = await new SearchService(em).search(Item, 'timesheets');
console.log(total, results[0].subject);
await orm.close();
