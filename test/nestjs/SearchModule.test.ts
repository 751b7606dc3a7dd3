import 'reflect-metadata';
import { afterEach, expect, test } from '@jest/globals';
import { EntityManager, MikroORM } from '@mikro-orm/core';
import { ReflectMetadataProvider } from '@mikro-orm/decorators/legacy';
import { getMikroORMToken, MikroOrmModule } from '@mikro-orm/nestjs';
import { SqliteDriver } from '@mikro-orm/sqlite';
import { Controller, Get, Inject, Module, Scope } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { SearchExtension, SearchService } from '../../src/index.js';
import { getSearchServiceToken, SearchModule } from '../../src/nestjs/index.js';
import { Item } from '../support/Item.js';

let app;
afterEach(() => app.close());

const ormModule = options =>
  MikroOrmModule.forRoot({
    driver: SqliteDriver,
    entities: [Item],
    dbName: ':memory:',
    metadataProvider: ReflectMetadataProvider,
    extensions: [SearchExtension],
    ...options,
  });

async function start(...imports) {
  @Module({ imports })
  class AppModule {}
  app = await NestFactory.create(AppModule, { logger: false, abortOnError: false, forceCloseConnections: true });
  await app.listen(0, '127.0.0.1');
}

async function fill(orm, subject) {
  await orm.schema.update();
  const em = orm.em.fork();
  em.create(Item, { subject });
  await em.flush();
}

@Controller()
class ItemsController {
  constructor(
    @Inject(SearchService) private readonly searchService,
    @Inject(EntityManager) private readonly em,
  ) {}

  @Get()
  async view() {
    const [item] = (await this.searchService.search(Item, 'shoes')).results;
    // The change is never flushed, so only a shared entity manager would show it to the next request.
    return { views: ++item.views, managed: item === (await this.em.findOne(Item, item.id)) };
  }
}

@Module({ controllers: [ItemsController] })
class ItemsModule {}

test.each([
  ['the request context', {}, SearchModule],
  ['a request-scoped entity manager', { scope: Scope.REQUEST, registerRequestContext: false }, SearchModule.forRoot()],
])('the injected service follows %s', async (_, options, searchModule) => {
  await start(ormModule(options), searchModule, ItemsModule);
  await fill(app.get(MikroORM), 'Running shoes');
  const url = await app.getUrl();
  for (let i = 0; i < 2; i++) expect(await (await fetch(url)).json()).toEqual({ views: 1, managed: true });
});

test('each named ORM gets a service of its own', async () => {
  const names = ['shop', 'archive'];
  await start(
    ...names.map(contextName => ormModule({ contextName, registerRequestContext: false, allowGlobalContext: true })),
    ...names.map(contextName => SearchModule.forRoot({ contextName })),
  );
  for (const name of names) await fill(app.get(getMikroORMToken(name)), name);
  for (const name of names) {
    expect((await app.get(getSearchServiceToken(name)).search(Item, '')).results).toMatchObject([{ subject: name }]);
  }
});
