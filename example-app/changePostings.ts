import type { EntityManager } from '@mikro-orm/sqlite';
import { Company } from './entities/Company.js';
import type { Posting } from './entities/Posting.js';
import { Skill } from './entities/Skill.js';
import type { PostingRecord } from './readPosting.js';
import { skillsIn } from './skillsIn.js';

/** Saves new or changed postings, and their companies and skills. Ordinary MikroORM code: the index follows. */
export async function changePostings(em: EntityManager, changes: [Posting, Partial<PostingRecord>][]): Promise<void> {
  await addMissing(
    em,
    Company,
    changes.flatMap(([, { company }]) => company || []),
  );
  await addMissing(
    em,
    Skill,
    changes.flatMap(([, { skills = '' }]) => skillsIn(skills)),
  );
  for (const [posting, { company, ...rest }] of changes) {
    em.persist(Object.assign(posting, rest));
    if (company !== undefined) posting.company = company ? em.getReference(Company, company) : null;
    if (rest.skills !== undefined) posting.tags.set(skillsIn(rest.skills).map(name => em.getReference(Skill, name)));
  }
  await em.flush();
}

/** An upsert, since another request may add the same name at the same moment. */
async function addMissing(em: EntityManager, entity: typeof Company | typeof Skill, names: string[]): Promise<void> {
  for (const name of new Set(names)) {
    if (!(await em.findOne(entity, { name }))) await em.upsert(entity, { name }, { onConflictAction: 'ignore' });
  }
}
