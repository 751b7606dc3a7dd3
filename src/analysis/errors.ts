import { choices, messageOf, SearchError, show } from '../errors.js';

const invalid = (message: string, cause?: unknown) => new SearchError('INVALID_ANALYZER', message, { cause });

/** `step` names a part of a definition: "the filter 'stop'". `line` names a place in a list: "stop.txt, line 3". */
export const analysisErrors = {
  unknownAnalyzer: (usedBy: string, name: string, known: readonly string[]) =>
    new SearchError(
      'UNKNOWN_ANALYZER',
      `${usedBy} uses the unknown analyzer '${name}'. ${choices(name, known, 'Analyzers')}`,
    ),

  /** Adds the place of use to an error from a definition. */
  inAnalyzerOf: (usedBy: string, error: SearchError) =>
    invalid(`${usedBy} has an invalid analyzer: ${error.message}`, error.cause),

  notAnAnalyzer: (value: unknown) => invalid(`expected a name, a definition or a function, not ${show(value)}.`),

  circular: () => invalid(`it extends itself. Give the custom analyzer another name, or remove 'extends'.`),

  notAStep: (kind: string, value: unknown) =>
    invalid(`a ${kind} must be a name or an object with a 'type', not ${show(value)}.`),

  unknownStep: (kind: string, name: string, known: readonly string[]) =>
    invalid(`there is no ${kind} '${name}'. ${choices(name, known, 'Known')}`),

  unknownOption: (step: string, name: string, known: readonly string[]) =>
    invalid(`${step} has no option '${name}'. ${choices(name, known, 'Options')}`),

  invalidOption: (step: string, name: string, expected: string, value: unknown) =>
    invalid(`the option '${name}' of ${step} must be ${expected}, not ${show(value)}.`),

  missingList: (step: string, name: string) => invalid(`${step} needs '${name}' or 'file'.`),

  unreadableFile: (file: string, cause: unknown) =>
    invalid(`the file ${file} cannot be read (${messageOf(cause)}). Check its path.`, cause),

  undecodable: (line: string, encoding: string) =>
    invalid(
      `${line} is not valid ${encoding.toUpperCase()} text. Save the file as UTF-8, or name its code page, ` +
        `as in encoding: 'windows-1252'.`,
    ),

  controlCharacter: (line: string, code: number) =>
    invalid(
      `${line} holds the control character U+${code.toString(16).toUpperCase().padStart(4, '0')}. ` +
        `Remove it, or save the file as plain UTF-8 text.`,
    ),

  invalidRule: (line: string, rule: string, problem: string) =>
    invalid(`${line}: the synonym rule ${show(rule)} ${problem}. Write 'a, b' or 'a => b'.`),

  missingPackage: (name: string, cause: unknown) =>
    invalid(
      `the package '${name}' cannot be loaded (${messageOf(cause)}). Install it; if the application is bundled, ` +
        `keep mikro-orm-searchable out of the bundle.`,
      cause,
    ),

  badResult: (kind: string, source: { name: string }, expected: string, value: unknown) =>
    invalid(`The ${kind} function${source.name && ` '${source.name}'`} must return ${expected}, not ${show(value)}.`),

  notText: (value: unknown) => new SearchError('INVALID_VALUE', `analyze() takes a string, not ${show(value)}.`),
};
