// Prints what a user is told who chooses a back end and has not installed its client.
import { EntitySchema } from '@mikro-orm/core';
import { MikroORM } from '@mikro-orm/sqlite';
import { defineSearchable, SearchExtension, SearchService } from 'mikro-orm-searchable';
import { elasticsearch } from 'mikro-orm-searchable/elasticsearch';
import { opensearch } from 'mikro-orm-searchable/opensearch';

const Item = new EntitySchema<{ id: number; subject: string }>({
  name: 'Item',
  properties: { id: { type: 'integer', primary: true }, subject: { type: 'string' } },
});
defineSearchable(Item, {});
const url = process.argv[2];

for (const backend of [opensearch({ url }), elasticsearch({ url })]) {
  const extensions = [SearchExtension.configure({ backend, onError() {} })];
  const orm = await MikroORM.init({ entities: [Item], dbName: ':memory:', extensions });
  await orm.schema.update();
  await new SearchService(orm.em.fork()).search(Item, 'any').catch((error: Error) => console.log(error.message));
  await orm.close();
}
