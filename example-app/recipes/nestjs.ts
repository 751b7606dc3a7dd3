// Search in a NestJS controller. Usage: npx node dist/example-app/recipes/nestjs.js
import 'reflect-metadata';
import { Entity, PrimaryKey, Property, ReflectMetadataProvider } from '@mikro-orm/decorators/legacy';
import { MikroOrmModule } from '@mikro-orm/nestjs';
import { MikroORM, SqliteDriver } from '@mikro-orm/sqlite';
import { Controller, Get, Module, Query } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { Searchable, SearchExtension, SearchService } from 'mikro-orm-searchable';
import { SearchModule } from 'mikro-orm-searchable/nestjs';

@Entity()
@Searchable({ analyzer: 'english' })
class Book {
  @PrimaryKey() id!: number;
  @Property() title!: string;
}

@Controller('books')
class BooksController {
  constructor(private readonly searchService: SearchService) {}

  @Get()
  async find(@Query('q') query: string = ''): Promise<Book[]> {
    return (await this.searchService.search(Book, String(query))).results;
  }
}

@Module({
  imports: [
    MikroOrmModule.forRoot({
      driver: SqliteDriver,
      entities: [Book],
      dbName: ':memory:',
      metadataProvider: ReflectMetadataProvider,
      extensions: [SearchExtension],
    }),
    SearchModule,
  ],
  controllers: [BooksController],
})
class AppModule {}

const app = await NestFactory.create(AppModule, { logger: ['error'] });
const orm = app.get(MikroORM);
await orm.schema.update();
const em = orm.em.fork();
for (const title of ['Mountain Trout', 'Baking Bread', 'Walks in the Mountains']) em.create(Book, { title });
await em.flush();

await app.enableShutdownHooks().listen(process.env.PORT ?? 3000, '127.0.0.1');
console.log(`Try ${await app.getUrl()}/books?q=mountains`);
