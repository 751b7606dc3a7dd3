import type { CharFilter } from '../../analysis/Analyzer.js';
import { htmlCharFilter } from '../../analysis/charFilters/html.js';
import { TokenBuffer } from '../../analysis/TokenBuffer.js';
import type { IndexField } from '../IndexSchema.js';

/** A value as a reader sees it: of a field whose analyzer strips HTML, the text without the markup. */
interface ReadableText {
  readonly text: string;
  /** Turns an offset in the value into one in `text`. Absent where the two are the same. */
  readonly offsetOf?: (offset: number) => number;
}

/** How the `html` character filter starts in an analyzer's signature. */
const HTML_STEP = '"html/';

let html: CharFilter | undefined;

export function readableText(field: IndexField, value: string): ReadableText {
  if (!field.analyzer?.signature.includes(HTML_STEP)) return { text: value };
  const edited = (html ??= htmlCharFilter()).edit(value);
  let probe: TokenBuffer | undefined;
  const sourceOf = (offset: number) => {
    probe ??= new TokenBuffer();
    probe.count = 0;
    probe.add(0, 0, offset, offset + 1);
    edited.restoreOffsets(probe);
    return probe.starts[0];
  };
  const offsetOf = (offset: number) => {
    let low = 0;
    for (let high = edited.text.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (sourceOf(middle) < offset) low = middle + 1;
      else high = middle;
    }
    return low;
  };
  return { text: edited.text, offsetOf };
}
