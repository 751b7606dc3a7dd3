import { grow } from '../grow.js';
import type { TokenBuffer } from '../TokenBuffer.js';

const EDITED_START = 0;
const SOURCE_START = 1;
/** Negative for a copy, whose characters each have an offset of their own. */
const SOURCE_END = 2;
const STRIDE = 3;

/** A text made of pieces of another and of replacements, which remembers where each came from. */
export class EditedText {
  text = '';
  private pieces: Int32Array = new Int32Array(16 * STRIDE);
  private count = 0;

  constructor(private readonly source: string) {}

  copy(start: number, end: number): void {
    this.append(this.source.slice(start, end), start, -1);
  }

  replace(start: number, end: number, replacement: string): void {
    this.append(replacement, start, end);
  }

  /** Turns offsets into `text` into offsets into the source. Part of a replacement stands for all that it replaced. */
  restoreOffsets({ count, starts, ends }: TokenBuffer): void {
    const { pieces } = this;
    for (let i = 0; i < count; i++) {
      const [start, end] = [starts[i], ends[i]];
      const first = this.pieceAt(start);
      const last = this.pieceAt(Math.max(start, end - 1));
      starts[i] = pieces[first + SOURCE_START] + (pieces[first + SOURCE_END] < 0 ? start - pieces[first] : 0);
      ends[i] =
        pieces[last + SOURCE_END] < 0 ? pieces[last + SOURCE_START] + end - pieces[last] : pieces[last + SOURCE_END];
    }
  }

  private append(piece: string, start: number, end: number): void {
    if (piece === '') return;
    const at = this.count++ * STRIDE;
    const pieces = (this.pieces = grow(this.pieces, at + STRIDE));
    pieces[at + EDITED_START] = this.text.length;
    pieces[at + SOURCE_START] = start;
    pieces[at + SOURCE_END] = end;
    this.text += piece;
  }

  private pieceAt(offset: number): number {
    let low = 0;
    for (let high = this.count - 1; low < high;) {
      const middle = (low + high + 1) >>> 1;
      if (this.pieces[middle * STRIDE + EDITED_START] <= offset) low = middle;
      else high = middle - 1;
    }
    return low * STRIDE;
  }
}
