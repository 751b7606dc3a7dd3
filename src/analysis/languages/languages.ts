interface LanguageTraits {
  /** The stemmer is in `snowball-stemmers`, which is slower and larger, since `@orama/stemmers` has none. */
  readonly snowball?: true;
  /** The list's name in `stopword`, where that of `@orama/stopwords` is missing, garbled or full of content words. */
  readonly stopList?: string;
  /** Words that an apostrophe ties to the next. */
  readonly articles?: string;
}

const TRAITS = {
  arabic: {},
  armenian: {},
  basque: { snowball: true, stopList: 'eus' },
  catalan: { snowball: true, stopList: 'cat', articles: 'd l m n s t' },
  danish: {},
  dutch: {},
  english: {},
  finnish: {},
  french: { articles: 'c d j l m n s t qu jusqu lorsqu puisqu quoiqu' },
  german: {},
  greek: {},
  hungarian: {},
  indonesian: {},
  irish: { articles: 'b d m' },
  italian: { articles: 'c d l m s t v all dall dell nell sull coll agl dagl degl negl sugl gl un quest quell' },
  lithuanian: { stopList: 'lit' },
  norwegian: {},
  portuguese: {},
  romanian: {},
  russian: {},
  spanish: { stopList: 'spa' },
  swedish: {},
  turkish: { stopList: 'tur' },
} satisfies Record<string, LanguageTraits>;

export type Language = keyof typeof TRAITS;

export const LANGUAGES = Object.keys(TRAITS) as Language[];

export const traitsOf = (language: Language): LanguageTraits => TRAITS[language];

export const articlesOf = (language: Language): string[] | undefined => traitsOf(language).articles?.split(' ');
