import 'reflect-metadata';
import { Entity, PrimaryKey, Property } from '@mikro-orm/decorators/legacy';
import { Searchable, SearchField } from '../../src/index.js';

@Entity()
@Searchable({ analyzer: 'english' })
export class Item {
  @PrimaryKey() id: number;
  @Property() @SearchField({ boost: 2, store: true }) subject: string;
  @Property({ type: 'text' }) @SearchField() body: string = '';
  @Property() @SearchField({ tokenize: false }) status: string = 'open';
  @Property() views: number = 0;
  @Property({ nullable: true, unique: true }) code?: string;
}

/** Saves an item for each subject, with the ids 1, 2, 3 and so on in an empty table. */
export const addItems = (app, ...subjects) => app.save(em => subjects.map(subject => em.create(Item, { subject })));
