// Compiled, never run: see types.test.ts. Each wrong call follows its right twin.
import { defineEntity, EntitySchema, type Collection, type Ref } from '@mikro-orm/core';
import { databaseStorage, defineSearchable, Searchable, SearchEmbedded, SearchField } from '../../src/index.js';
import { SearchIndex } from '../../src/engine/index.js';

declare class User {
  id: number;
  name: string;
}
declare class Team {
  id: number;
  name: string;
  lead: Ref<User>;
  coach?: User | null;
  members: Collection<User>;
}
const Tag = defineEntity({ name: 'Tag', properties: p => ({ id: p.integer().primary(), name: p.string() }) });

Searchable<Team>({ only: ['name'] })(Team);
// @ts-expect-error No such field.
Searchable<Team>({ only: ['nmae'] })(Team);
Searchable<Team>({ except: ['name'] });
// @ts-expect-error No such field.
Searchable<Team>({ except: ['nmae'] });
SearchField<Team>({ value: team => team.name });
// @ts-expect-error No such field.
SearchField<Team>({ value: team => team.nmae });
SearchEmbedded<User>({ fields: ['name'] });
// @ts-expect-error No such field.
SearchEmbedded<User>({ fields: ['nmae'] });
defineSearchable(Team, { only: ['name'] });
// @ts-expect-error No such field.
defineSearchable(Team, { only: ['nmae'] });
defineSearchable(Team, { except: ['name'] });
// @ts-expect-error No such field.
defineSearchable(Team, { except: ['nmae'] });
defineSearchable(Team, { when: team => team.name });
// @ts-expect-error No such field.
defineSearchable(Team, { when: team => team.nmae });
defineSearchable(Team, { fields: { name: { boost: 2 } } });
// @ts-expect-error No such field.
defineSearchable(Team, { fields: { nmae: { boost: 2 } } });
defineSearchable(Team, { fields: { name: [{}, { name: 'exact' }], size: { value: team => team.members.length } } });
// @ts-expect-error No such field.
defineSearchable(Team, { fields: { nmae: [{}, { name: 'exact' }], size: { value: team => team.members.length } } });
defineSearchable(Team, { fields: { label: { value: team => team.name } } });
// @ts-expect-error No such field.
defineSearchable(Team, { fields: { label: { value: team => team.nmae } } });
defineSearchable(Tag, { fields: { name: {} } });
// @ts-expect-error No such field.
defineSearchable(Tag, { fields: { nmae: {} } });
defineSearchable(Team, { embedded: { lead: { fields: ['name'] } } });
// @ts-expect-error No such field.
defineSearchable(Team, { embedded: { lead: { fields: ['nmae'] } } });
defineSearchable(Team, { embedded: { coach: { fields: ['name'] } } });
// @ts-expect-error No such field.
defineSearchable(Team, { embedded: { coach: { fields: ['nmae'] } } });
defineSearchable(Team, { embedded: { members: { fields: ['name'] } } });
// @ts-expect-error No such field.
defineSearchable(Team, { embedded: { members: { fields: ['nmae'] } } });
Searchable<Team>({ dependsOn: ['lead'] });
// @ts-expect-error No such field.
Searchable<Team>({ dependsOn: ['laed'] });
SearchField<Team>({ dependsOn: ['lead.name'] });
// @ts-expect-error No such field.
SearchField<Team>({ dependsOn: ['laed.name'] });
defineSearchable(Team, { embedded: { lead: {} } });
// @ts-expect-error No such field.
defineSearchable(Team, { embedded: { laed: {} } });

// Naming the class lets `fields` hold what the compiler cannot see, such as a private property.
defineSearchable<Team>(Team, { fields: { secret: {} } });
// An untyped schema takes any name.
declare const Untyped: EntitySchema;
defineSearchable(Untyped, { only: ['a'], fields: { b: {} }, embedded: { c: { fields: ['d'] } } });

// @ts-expect-error It needs an ORM.
await SearchIndex.open({ fields: {}, storage: databaseStorage() });
