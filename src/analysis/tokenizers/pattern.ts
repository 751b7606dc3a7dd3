import type { Tokenizer } from '../Analyzer.js';
import { sign } from '../signature.js';
import { RUNTIME_UNICODE } from '../unicode/version.js';

/** Splits at each match, or takes `group` of each match as a token. */
export function patternTokenizer({ source, flags }: RegExp, group: number | undefined): Tokenizer {
  const pattern = new RegExp(source, `${flags.replace(/[dgy]/g, '')}${group ? 'dg' : 'g'}`);
  return {
    signature: sign('pattern/1', source, pattern.flags, group) + (/\\p\{/i.test(source) ? RUNTIME_UNICODE : ''),

    tokenize(text, tokens) {
      let at = 0;
      const add = (start: number, end: number) => {
        if (start < end && start >= at)
          tokens.add(tokens.vocabulary.intern(text, start, end), tokens.count, start, end);
      };
      for (const { 0: matched, index, indices } of text.matchAll(pattern)) {
        if (group === undefined) add(at, index);
        else if (group === 0) add(index, index + matched.length);
        else if (indices![group]) add(...indices![group]);
        at = index + matched.length;
      }
      if (group === undefined) add(at, text.length);
    },
  };
}
