import type { TokenizerCallbacks } from 'htmlparser2';
import type { CharFilter } from '../Analyzer.js';
import { loadPackage } from '../loadPackage.js';
import { release } from '../signature.js';
import { EditedText } from './EditedText.js';

/** Tags that may stand inside a word. All others separate words. */
const INLINE = new Set(
  `a abbr b bdi bdo big cite code data del dfn em font i ins kbd mark s samp small span strike strong sub sup time tt u
  var wbr`.split(/\s+/),
);
const HIDDEN = new Set(['script', 'style']);

const ignore = () => {};
const IGNORED = {
  onattribdata: ignore,
  onattribentity: ignore,
  onattribend: ignore,
  onattribname: ignore,
  oncomment: ignore,
  ondeclaration: ignore,
  onend: ignore,
  onopentagend: ignore,
  onprocessinginstruction: ignore,
};

/** Keeps the text that a reader sees. It builds no tree, which would take quadratic time on unclosed tags. */
export function htmlCharFilter(): CharFilter {
  const { exports: parser, version } = loadPackage<typeof import('htmlparser2')>('htmlparser2');
  return {
    signature: `html/1${release(version.split('.')[0])}`,

    edit(text) {
      const edited = new EditedText(text);
      const tokenizer = new parser.Tokenizer({ decodeEntities: true }, visibleText(text, edited));
      tokenizer.write(text);
      tokenizer.end();
      return edited;
    },
  };
}

function visibleText(html: string, edited: EditedText): TokenizerCallbacks {
  let isHidden = false;
  const tag = (opens: boolean) => (start: number, end: number) => {
    const name = html.slice(start, end).toLowerCase();
    isHidden = opens && HIDDEN.has(name);
    if (!INLINE.has(name)) edited.replace(start, end, '\n');
  };
  return {
    ...IGNORED,
    onopentagname: tag(true),
    onclosetag: tag(false),
    onselfclosingtag: () => (isHidden = false),
    oncdata: (start, end, closerLength) => edited.copy(start, end - closerLength),
    ontextentity: (code, end) => edited.replace(html.lastIndexOf('&', end - 1), end, String.fromCodePoint(code)),
    ontext(start, end) {
      // The rest of a tag that is cut off by the end of the text comes with a negative start.
      if (!isHidden && start >= 0) edited.copy(start, end);
    },
  };
}
