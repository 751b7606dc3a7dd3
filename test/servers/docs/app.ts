// The application that the examples take for granted. Whatever comes from a package, an example must import itself.
import 'reflect-metadata';
import { Entity, ManyToOne, PrimaryKey, Property, ReflectMetadataProvider } from '@mikro-orm/decorators/legacy';
import { MikroORM, SqliteDriver, type Opt } from '@mikro-orm/sqlite';
import express, { type Request } from 'express';
import Fastify from 'fastify';
import { Searchable, SearchEmbedded, SearchExtension, SearchField, SearchService } from 'mikro-orm-searchable';
import { SearchIndex } from 'mikro-orm-searchable/engine';

@Entity()
export class User {
  @PrimaryKey() id!: number;
  @Property() @SearchField({ sortable: true }) name!: string;
}

@Entity()
@Searchable({ analyzer: 'english' })
export class Item {
  @PrimaryKey() id!: number;
  @Property() @SearchField({ store: true }) subject!: string;
  @Property() @SearchField() body!: string;
  @Property() @SearchField({ tokenize: false }) status!: string;
  @Property() @SearchField() dueDate!: Date;
  @ManyToOne(() => User) @SearchEmbedded({ fields: ['name'] }) owner!: User;
}

@Entity()
@Searchable()
export class Note {
  @PrimaryKey() id!: number;
  @Property() text!: string;
}

@Entity()
@Searchable()
export class Shop {
  @PrimaryKey() id!: number;
  @Property() @SearchField() name!: string;
  @Property({ type: 'json' }) @SearchField({ type: 'geo' }) location!: { lat: number; lon: number };
}

@Entity()
@Searchable()
export class Product {
  @PrimaryKey() id!: number;
  @Property() @SearchField() name!: string;
  @Property() @SearchField({ tokenize: false }) color!: string;
  @Property() @SearchField() price!: number;
  @Property() @SearchField() addedAt!: Date;
}

@Entity()
@Searchable({ analyzer: 'english' })
export class Posting {
  @PrimaryKey() id!: number;
  @Property() @SearchField() title!: string;
  @Property() city!: string;
  @Property({ type: 'boolean' }) open: boolean & Opt = true;
}

export const config = {
  driver: SqliteDriver,
  entities: [User, Item, Note, Shop, Product, Posting],
  dbName: ':memory:',
  metadataProvider: ReflectMetadataProvider,
};
export const orm = await MikroORM.init({ ...config, extensions: [SearchExtension], allowGlobalContext: true });
await orm.schema.update();
export const em = orm.em;
export const searchService = new SearchService(em);

export const user = em.create(User, { name: 'Ada' });
const item = em.create(Item, {
  subject: 'Complete timesheet',
  body: 'For the annual report',
  status: 'open',
  dueDate: new Date('2024-03-15'),
  owner: user,
});
export const posting = em.create(Posting, { title: 'Civil Engineer', city: 'Oslo' });
em.create(Posting, { title: 'Intern in civil engineering', city: 'Oslo' });
em.create(Shop, { name: 'Coffee corner', location: { lat: 50, lon: 14 } });
em.create(Product, { name: 'Desk lamp', color: 'red', price: 25, addedAt: new Date('2024-03-15') });
await em.flush();

export const ids = [item.id];
export const resume = 'Ten years as an engineer of bridges and water mains';
export const thisYear = await SearchIndex.open({ fields: { body: {} } });
export const lastYear = await SearchIndex.open({ fields: { body: {} } });

export const app = express();
export const fastify = Fastify();
export const userOf = (_request: Request) => user;
export const isAdmin = (_request: { headers: object }) => false;
export const mailer = { send: async (_mail: { to: string; subject: string; idempotencyKey: string }) => {} };
