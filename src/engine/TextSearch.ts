import type { Query } from '../query/Query.js';
import { countEach } from './collecting/countEach.js';
import { JointSchema } from './collecting/JointSchema.js';
import type { Source } from './collecting/Matches.js';
import { conceptQuery, conceptText } from './concepts/conceptQuery.js';
import { runNow } from './concepts/steps.js';
import { highlightErrors } from './highlighting/errors.js';
import { Highlighter } from './highlighting/Highlighter.js';
import { highlightSettings } from './highlighting/options.js';
import { scoreOf } from './planning/Plan.js';
import { planQuery } from './planning/planQuery.js';
import type { TermLevelLeaf } from './planning/TermLevelQuery.js';
import { searchJointly, type IndexHit, type IndexSearchOptions } from './search.js';
import { corpusFields, corpusOptions, storedTexts, type Corpus } from './words/Corpus.js';

/** The parts of a search that read documents' text, `concept` and `highlight`, for indexes that store it. */
export class TextSearch {
  /** What to search for, and with which options. */
  readonly query: string | Query;
  readonly options: IndexSearchOptions;
  private readonly highlighters: readonly Highlighter[] | undefined;
  /** Stored fields that only the highlights need. */
  private readonly borrowed: readonly string[] = [];

  constructor(sources: readonly Source[], query: string | Query, options: IndexSearchOptions) {
    const text = conceptText(query, options.concept);
    this.query = text === undefined ? query : runNow(conceptQuery(storedCorpus(sources, options), text));
    this.options = options;
    const settings = highlightSettings(options.highlight);
    if (settings === undefined) return;

    const joint = new JointSchema(sources.map(source => source.schema));
    this.highlighters = sources.map((_, origin) => new Highlighter(joint, origin, this.query, options, settings));
    const unstored = settings.fields?.find(name => !joint.all(name).some(field => field.store));
    if (unstored !== undefined) throw highlightErrors.notStored(joint.owner, unstored);
    const { storedFields } = options;
    if (!Array.isArray(storedFields)) return;
    const needed = this.highlighters.flatMap(({ fields }) => fields.filter(field => field.store));
    this.borrowed = needed.map(field => field.name).filter(name => !storedFields.includes(name));
    this.options = { ...options, storedFields: [...options.storedFields!, ...this.borrowed] };
  }

  /** Adds the highlights to a result's hits. `sources` are the indexes as they are now. */
  finish<Result extends { hits: IndexHit[]; origins?: number[] }>(result: Result, sources: readonly Source[]): Result {
    const { highlighters } = this;
    if (highlighters === undefined) return result;
    result.hits.forEach((hit, i) => {
      const origin = result.origins?.[i] ?? 0;
      const texts = storedTexts(highlighters[origin].fields, hit.stored);
      Object.assign(
        hit,
        highlighters[origin].highlight(texts, leaf => matches(sources[origin], hit.key, leaf)),
      );
      for (const name of this.borrowed) delete hit.stored[name];
    });
    return result;
  }
}

function matches({ segments }: Source, key: string, leaf: TermLevelLeaf): boolean {
  return segments.some(segment => {
    const doc = segment.reader.find(key);
    return doc >= 0 && segment.isLive(doc) && scoreOf(planQuery(leaf, [segment]), 0, doc) !== undefined;
  });
}

/** Fields that are not stored give no feedback, and the query is then its own words alone. */
function storedCorpus(sources: readonly Source[], searchOptions: IndexSearchOptions): Corpus {
  const options = corpusOptions(searchOptions);
  const { fields, namedFields } = corpusFields(
    sources.map(source => source.schema),
    options,
  );
  const storedFields = fields.filter(field => field.store).map(field => field.name);
  let size: number | undefined;
  return {
    fields,
    namedFields,
    size: () => (size ??= countEach(sources, [''], options)[0]),
    count: queries => countEach(sources, queries, options),
    best(query, limit, offset) {
      if (storedFields.length === 0) return [];
      const { hits } = searchJointly(sources, query, { ...options, limit, offset, storedFields, total: false });
      return hits.map(hit => storedTexts(fields, hit.stored));
    },
  };
}
