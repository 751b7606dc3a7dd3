import { hasCode } from '../errors.js';
import { Analyzer, DEFINITION } from './Analyzer.js';
import { buildAnalyzer } from './building/buildAnalyzer.js';
import { StepOptions } from './building/StepOptions.js';
import { BUILT_IN } from './builtIn.js';
import type { AnalyzerDefinition, AnalyzerOption } from './definitions.js';
import { analysisErrors } from './errors.js';

/** A user's own analyzers, by name. */
export type NamedAnalyzers = Readonly<Record<string, AnalyzerOption>>;

/** Only built-in definitions are kept: a user's may name a file, or be changed, between two uses. */
const built = new Map<string, Analyzer>();

/** `usedBy` names the place that asks, for the error message: `Item.subject`. */
export function resolveAnalyzer(option: AnalyzerOption, named: NamedAnalyzers, usedBy: string): Analyzer {
  const ready = typeof option === 'string' && !Object.hasOwn(named, option) ? built.get(option) : option;
  if (ready instanceof Analyzer) return ready;
  const lookup = new Lookup(named, usedBy);
  const found = lookup.follow(option);
  if (found instanceof Analyzer) return found;
  try {
    if (typeof found !== 'string') return buildAnalyzer(lookup.flatten(found));
    if (!built.has(found)) built.set(found, buildAnalyzer(lookup.flatten(found)));
    return built.get(found)!;
  } catch (error) {
    throw hasCode(error, 'INVALID_ANALYZER') ? analysisErrors.inAnalyzerOf(usedBy, error) : error;
  }
}

/** Follows one chain of names and of `extends`. */
class Lookup {
  private readonly seen = new Set<unknown>();

  constructor(
    private readonly named: NamedAnalyzers,
    private readonly usedBy: string,
  ) {}

  /** A name that is met again is the built-in one, so that a user's `english` can extend ours. */
  follow(option: AnalyzerOption): AnalyzerOption {
    if (typeof option !== 'string' || !Object.hasOwn(this.named, option) || this.seen.has(option)) return option;
    this.seen.add(option);
    return this.follow(this.named[option]);
  }

  /** The definition of an option that has been followed, with all that it extends written out. */
  flatten(option: AnalyzerOption): AnalyzerDefinition {
    if (typeof option === 'string') return this.builtIn(option);
    if (typeof option === 'function') return { tokenizer: option };
    if (typeof option !== 'object' || option === null || Array.isArray(option) || 'then' in option) {
      throw analysisErrors.notAnAnalyzer(option);
    }
    if (DEFINITION in option) return option[DEFINITION] as AnalyzerDefinition;
    if (this.seen.has(option)) throw analysisErrors.circular();
    this.seen.add(option);

    const own = checkDefinition(option as AnalyzerDefinition);
    const base = own.extends === undefined ? {} : this.flatten(this.follow(own.extends));
    return {
      charFilters: [...(own.charFilters ?? []), ...(base.charFilters ?? [])],
      tokenizer: own.tokenizer ?? base.tokenizer,
      filters: [...(base.filters ?? []), ...(own.filters ?? [])],
      version: base.version === undefined ? own.version : `${base.version} ${own.version}`,
    };
  }

  private builtIn(name: string): AnalyzerDefinition {
    const definition = BUILT_IN.get(name);
    if (definition) return definition;
    if (this.seen.has(name)) throw analysisErrors.circular();
    throw analysisErrors.unknownAnalyzer(this.usedBy, name, [...Object.keys(this.named), ...BUILT_IN.keys()]);
  }
}

function checkDefinition(definition: AnalyzerDefinition): AnalyzerDefinition {
  const options = new StepOptions('the definition', { ...definition });
  options.get('extends', 'an analyzer', value => value !== null);
  options.get('charFilters', 'an array', Array.isArray);
  options.get('tokenizer', 'a tokenizer', value => value !== null);
  options.get('filters', 'an array', Array.isArray);
  options.get('version', 'a string or a number', value => typeof value === 'string' || typeof value === 'number');
  options.refuseUnknown();
  return definition;
}
