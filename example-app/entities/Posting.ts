import { randomUUID } from 'node:crypto';
import { Entity, ManyToMany, ManyToOne, PrimaryKey, Property } from '@mikro-orm/decorators/legacy';
import { Collection } from '@mikro-orm/sqlite';
import { Searchable, SearchEmbedded, SearchField, SearchFieldNames } from 'mikro-orm-searchable';
import { Company } from './Company.js';
import { Skill } from './Skill.js';

@Entity()
@Searchable({ analyzer: 'english' })
export class Posting {
  [SearchFieldNames]?: 'sector';

  @PrimaryKey() id: string = randomUUID();
  @Property() @SearchField({ boost: 3 }) title!: string;
  @Property() @SearchField() location: string = '';
  @Property({ type: 'text' }) @SearchField() description: string = '';
  @Property({ type: 'text' }) @SearchField() skills: string = '';
  @Property({ type: 'double', nullable: true }) @SearchField() salaryFrom: number | null = null;
  @Property({ type: 'double', nullable: true }) @SearchField() salaryTo: number | null = null;
  @Property() @SearchField({ tokenize: false }) salaryFrequency: string = '';
  @Property({ type: 'date', nullable: true }) @SearchField() posted: string | null = null;
  @Property({ type: 'double', nullable: true }) lat: number | null = null;
  @Property({ type: 'double', nullable: true }) lon: number | null = null;

  // One property can make two fields: words to search for, and an exact value to count.
  @Property({ type: 'text' })
  @SearchField()
  @SearchField({ name: 'sector', tokenize: false, value: (posting: Posting) => posting.category || null })
  category: string = '';

  @ManyToOne(() => Company, { nullable: true, serializer: (company: Company | null) => company?.name ?? '' })
  @SearchField({ type: 'text' })
  @SearchEmbedded({ fields: ['name'] })
  company: Company | null = null;

  /** The skills that the text of `skills` names. */
  @ManyToMany(() => Skill, undefined, { serializer: (tags: Collection<Skill>) => tags.getIdentifiers() })
  @SearchEmbedded({ fields: ['name'] })
  tags = new Collection<Skill>(this);

  @SearchField({ type: 'geo' })
  get place() {
    return this.lat === null || this.lon === null ? null : { lat: this.lat, lon: this.lon };
  }

  /** Hourly and daily pay is left out, since a posting does not say how many hours there are. */
  @SearchField({ type: 'number' })
  get yearlySalary() {
    return ['Annual', ''].includes(this.salaryFrequency) ? this.salaryFrom : null;
  }

  @Property({ persist: false })
  get pay(): string {
    const format = (amount: number) => (amount < 1000 ? amount.toFixed(2) : Math.round(amount).toLocaleString('en'));
    const range = [...new Set([this.salaryFrom, this.salaryTo].flatMap(amount => (amount ? format(amount) : [])))].join(
      '–',
    );
    return range && `${range} ${this.salaryFrequency.toLowerCase()}`.trim();
  }
}
