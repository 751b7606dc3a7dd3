import { EntitySchema, MikroORM } from '@mikro-orm/core';
import { MikroOrmModule } from '@mikro-orm/nestjs';
import { defineConfig } from '@mikro-orm/sqlite';
import { Injectable, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { defineSearchable, SearchExtension, SearchService } from 'mikro-orm-searchable';
import { SearchModule } from 'mikro-orm-searchable/nestjs';

const Item = new EntitySchema<{ id: number; subject: string }>({
  name: 'Item',
  properties: { id: { type: 'integer', primary: true }, subject: { type: 'string' } },
});
defineSearchable(Item, { analyzer: 'english' });
const config = { entities: [Item], dbName: ':memory:', extensions: [SearchExtension], allowGlobalContext: true };

@Injectable()
class Items {
  constructor(readonly searchService: SearchService) {}
}

@Module({ imports: [MikroOrmModule.forRoot(defineConfig(config)), SearchModule], providers: [Items] })
class AppModule {}

const app = await NestFactory.createApplicationContext(AppModule, { logger: ['error'] });
const orm = app.get(MikroORM);
await orm.schema.update();
orm.em.create(Item, { subject: 'Complete timesheet' });
await orm.em.flush();

const { total, results } = await app.get(Items).searchService.search(Item, 'timesheets');
console.log(total, results[0].subject);
await app.close();
