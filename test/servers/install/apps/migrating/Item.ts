import { Entity, PrimaryKey, Property } from '@mikro-orm/decorators/legacy';
import { Searchable, SearchField } from 'mikro-orm-searchable';

@Entity()
@Searchable({ analyzer: 'english' })
export class Item {
  @PrimaryKey() id!: number;
  @Property() @SearchField() subject!: string;
  @Property() @SearchField() due!: Date;
}
