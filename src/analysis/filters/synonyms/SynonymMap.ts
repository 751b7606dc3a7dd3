import type { Token } from '../../Analyzer.js';
import type { TokenArrays } from '../../TokenBuffer.js';
import type { Vocabulary } from '../../Vocabulary.js';
import { nextPositionIndex } from '../positions.js';
import type { SynonymRule } from './parseRules.js';

/** Analyzed words, from position 0. */
export interface Phrase {
  readonly tokens: readonly Token[];
  /** How many positions it covers. */
  readonly width: number;
}

export interface SynonymMatch {
  readonly targets: ReadonlySet<Phrase>;
  /** The matched words. They stay in the text if they are among the targets. */
  readonly source: Phrase;
  /** The index of the first token after the match. */
  readonly next: number;
}

interface Node {
  children?: Map<string, Node>;
  source?: Phrase;
  targets?: Set<Phrase>;
}

/** The distance from the word before is part of the key, so a removed stop word keeps its place. */
const edge = (distance: number, term: string) => `${distance} ${term}`;

const STARTS_NONE = 1;
const STARTS_SOME = 2;

/** A trie of the rules' sources. */
export class SynonymMap {
  private readonly root: Node = {};

  /** `analyze` gives a rule's words the form that the same words have in a text when they reach the filter. */
  constructor(rules: readonly SynonymRule[], analyze: (text: string) => readonly Token[]) {
    const nodesOf = (texts: readonly string[]) => texts.flatMap(text => this.nodeOf(analyze(text)) ?? []);
    for (const rule of rules) {
      const sources = nodesOf(rule.sources);
      const targets = rule.targets === rule.sources ? sources : nodesOf(rule.targets);
      for (const node of sources) for (const target of targets) (node.targets ??= new Set()).add(target.source!);
    }
  }

  /** The longest source that starts at the position of token `first`. */
  match(input: TokenArrays, first: number, vocabulary: Vocabulary): SynonymMatch | undefined {
    const { count, terms, positions, positionLengths } = input;
    let found: SynonymMatch | undefined;
    let node: Node | undefined = this.root;
    for (let from = first, next; node?.children && from < count; from = next) {
      const children: Map<string, Node> = node.children;
      const distance = from === first ? 0 : positions[from] - positions[from - 1];
      next = nextPositionIndex(input, from);
      node = undefined;
      for (let i = from; i < next && node === undefined; i++) {
        if (positionLengths[i] > 1 || (from === first && !this.startsSource(terms[i], vocabulary))) continue;
        node = children.get(edge(distance, vocabulary.text(terms[i])));
      }
      if (node?.targets) found = { targets: node.targets, source: node.source!, next };
    }
    return found;
  }

  private startsSource(term: number, vocabulary: Vocabulary): boolean {
    const answers = vocabulary.memo(this);
    answers[term] ||= this.root.children!.has(edge(0, vocabulary.text(term))) ? STARTS_SOME : STARTS_NONE;
    return answers[term] === STARTS_SOME;
  }

  /** Undefined for a text of which analysis leaves nothing. */
  private nodeOf(tokens: readonly Token[]): Node | undefined {
    const words = tokens.filter(token => token.positionLength === 1);
    if (words.length === 0) return undefined;
    const origin = words[0].position;
    let node = this.root;
    let last = origin;
    for (const { term, position } of words) {
      if (node !== this.root && position === last) continue;
      const children = (node.children ??= new Map<string, Node>());
      const key = edge(position - last, term);
      children.set(key, (node = children.get(key) ?? {}));
      last = position;
    }
    node.source ??= {
      tokens: words.map(token => ({ ...token, position: token.position - origin })),
      width: last - origin + 1,
    };
    return node;
  }
}
