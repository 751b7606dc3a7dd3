import { randomUUID } from 'node:crypto';
import { Entity, PrimaryKey, Property } from '@mikro-orm/decorators/legacy';
import { Searchable, SearchField } from 'mikro-orm-searchable';

@Entity()
@Searchable({ analyzer: 'english' })
export class Posting {
  @PrimaryKey() id: string = randomUUID();
  @Property() @SearchField({ boost: 3 }) title!: string;
  @Property() @SearchField() company: string = '';
  @Property() @SearchField() location: string = '';
  @Property({ type: 'text' }) @SearchField() description: string = '';
  @Property({ type: 'text' }) @SearchField() skills: string = '';
  @Property({ type: 'text' }) @SearchField() category: string = '';
  @Property({ type: 'double', nullable: true }) @SearchField() salaryFrom: number | null = null;
  @Property({ type: 'double', nullable: true }) @SearchField() salaryTo: number | null = null;
  @Property() @SearchField({ tokenize: false }) salaryFrequency: string = '';
  @Property({ type: 'date', nullable: true }) @SearchField() posted: string | null = null;
}
