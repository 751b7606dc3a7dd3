import type { FieldReader } from '../reader.js';
import { ReaderCache } from './ReaderCache.js';

const unpacked = new ReaderCache<FieldReader, Int32Array | null>();

/**
 * A column unpacked: each document's ordinal, or -1 for none. Null when some document has several. Reading it is
 * several times faster than reading the packed column, for four bytes a document.
 */
export function singleOrdinals(field: FieldReader): Int32Array | null {
  return unpacked.get(field, '', () => {
    const column = field.column()!;
    const ordinals = new Int32Array(field.norms().length);
    for (let doc = 0, start = 0; doc < ordinals.length; doc++) {
      const end = column.start(doc + 1);
      if (end - start > 1) return null;
      ordinals[doc] = end > start ? column.ordinal(start) : -1;
      start = end;
    }
    return ordinals;
  });
}
