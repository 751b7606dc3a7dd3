import { Entity, ManyToOne, PrimaryKey, Property } from '@mikro-orm/decorators/legacy';
import { Posting } from './Posting.js';

/** A posting came to match a saved search. */
@Entity()
export class Alert {
  @PrimaryKey() id!: string;
  @Property() search!: string;
  @ManyToOne(() => Posting, { deleteRule: 'cascade' }) posting!: Posting;
  @Property() raisedAt!: Date;
}
