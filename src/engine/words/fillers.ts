import { loadPackage } from '../../analysis/loadPackage.js';

let fillers: ReadonlySet<string> | undefined;

/** A longer list than the `english` analyzer's: people search for these words, but no text is about them. */
export function isFiller(folded: string): boolean {
  fillers ??= new Set([
    ...loadPackage<{ stopwords: string[] }>('@orama/stopwords/english').exports.stopwords,
    ...loadPackage<{ eng: string[] }>('stopword').exports.eng,
  ]);
  return fillers.has(folded);
}
