import { JointSchema } from '../../engine/collecting/JointSchema.js';
import { Highlighter } from '../../engine/highlighting/Highlighter.js';
import type { HighlightSettings } from '../../engine/highlighting/options.js';
import type { IndexHit, IndexSearchOptions, JointResult } from '../../engine/search.js';
import { storedTexts } from '../../engine/words/Corpus.js';
import type { Query } from '../../query/Query.js';
import type { Scope } from '../Scope.js';
import { flushedText, readTexts } from './readTexts.js';

/** Highlights a page of hits. It reads rows only for what neither the stored values nor the loaded entities hold. */
export class HitHighlighter {
  private readonly highlighters: readonly Highlighter[];

  constructor(
    private readonly scopes: readonly Scope[],
    query: string | Query,
    options: IndexSearchOptions,
    settings: HighlightSettings,
  ) {
    const joint = new JointSchema(scopes.map(scope => scope.keeper.target.fields));
    this.highlighters = scopes.map((_, origin) => new Highlighter(joint, origin, query, options, settings));
  }

  async highlight({ hits, origins }: JointResult, entities: readonly Map<string, object>[] | undefined): Promise<void> {
    for (const [origin, highlighter] of this.highlighters.entries()) {
      const own = hits.filter((_, i) => origins[i] === origin);
      const atHand = own.map(hit => this.textsAtHand(origin, hit, entities?.[origin].get(hit.key)));
      const lacking = own.filter((_, i) => atHand[i].size < highlighter.fields.length).map(hit => hit.key);
      const read = lacking.length > 0 ? await readTexts(this.scopes[origin], lacking) : undefined;
      own.forEach((hit, i) => Object.assign(hit, highlighter.highlight(read?.get(hit.key) ?? atHand[i])));
    }
  }

  private textsAtHand(origin: number, { stored }: IndexHit, entity: object | undefined) {
    const { fields } = this.highlighters[origin];
    const texts = storedTexts(
      fields.filter(field => Object.hasOwn(stored, field.name)),
      stored,
    );
    for (const { name } of entity ? fields : []) {
      const values = texts.get(name) ?? flushedText(this.scopes[origin], entity!, name);
      if (values) texts.set(name, values);
    }
    return texts;
  }
}
