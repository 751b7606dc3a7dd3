import { Entity, PrimaryKey } from '@mikro-orm/decorators/legacy';
import { PrimaryKeyProp } from '@mikro-orm/sqlite';
import { SearchField } from 'mikro-orm-searchable';

@Entity()
export class Skill {
  [PrimaryKeyProp]?: 'name';

  @PrimaryKey() @SearchField({ tokenize: false }) name!: string;
}
