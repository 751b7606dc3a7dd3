import type { CharFilter } from '../Analyzer.js';
import { sign } from '../signature.js';
import { EditedText } from './EditedText.js';

/** Replaces strings by others, the longest first. */
export function mappingCharFilter(mappings: ReadonlyMap<string, string>): CharFilter {
  const sources = [...mappings.keys()].sort().sort((a, b) => b.length - a.length);
  const pattern = new RegExp(
    sources.map(source => source.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')).join('|') || '[]',
    'g',
  );

  function edit(text: string): EditedText {
    const edited = new EditedText(text);
    let at = 0;
    for (const { 0: source, index } of text.matchAll(pattern)) {
      edited.copy(at, index);
      edited.replace(index, (at = index + source.length), mappings.get(source)!);
    }
    edited.copy(at, text.length);
    return edited;
  }

  const signature = sign(
    'mapping/1',
    sources.map(source => [source, mappings.get(source)]),
  );
  return { signature, edit, normalize: fragment => edit(fragment).text };
}
