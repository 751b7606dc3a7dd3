import { Entity, PrimaryKey } from '@mikro-orm/decorators/legacy';

/** A file that was imported, so that starting again with the same `--import` does not undo later edits. */
@Entity()
export class ImportedFile {
  @PrimaryKey() checksum!: string;
}
