import { constants } from 'node:os';
import { parseArgs } from 'node:util';
import { choices, hasCode, messageOf, show } from '../errors.js';
import { jsonText } from '../service/inspection/wording.js';
import type { Command } from './Command.js';
import { UsageError } from './errors.js';
import { commandHelp, PROGRAM, programHelp, usageOf } from './help.js';
import { Invocation } from './Invocation.js';
import { COMMON_OPTIONS, OPTIONS, type OptionValues } from './options.js';
import { analyze, explain, search, terms } from './readingCommands.js';
import { print } from './terminal.js';
import { optimize, reindex, stats, verify } from './upkeepCommands.js';

const COMMANDS = new Map(Object.entries({ search, reindex, verify, optimize, stats, terms, analyze, explain }));

/** Resolves to the exit code. Standard output gets the result alone. */
export async function main(args: string[]): Promise<number> {
  const signal = interruption();
  try {
    return await run(args, signal);
  } catch (error) {
    if (signal.aborted) {
      print(process.stderr, ['Stopped. Every index is intact.']);
      return 128 + (signal.reason as number);
    }
    print(process.stderr, `${PROGRAM}: ${messageOf(error) || String(error)}`.split('\n'));
    const isMisuse = hasCode(error, 'INVALID_OPTION', 'QUERY_SYNTAX', 'UNKNOWN_FIELD', 'UNKNOWN_ANALYZER');
    return isMisuse || error instanceof UsageError ? 2 : 1;
  }
}

async function run(args: string[], signal: AbortSignal): Promise<number> {
  const { values, positionals } = parse(args);
  const wantsHelp = positionals[0] === 'help' || values.help;
  const [name, ...operands] = positionals.slice(positionals[0] === 'help' ? 1 : 0);
  if (name === undefined) {
    print(wantsHelp ? process.stdout : process.stderr, programHelp(COMMANDS));
    return wantsHelp ? 0 : 2;
  }
  const command = COMMANDS.get(name);
  if (!command) {
    throw new UsageError(`There is no command ${show(name)}. ${choices(name, [...COMMANDS.keys()], 'Commands')}`);
  }
  if (wantsHelp) {
    print(process.stdout, commandHelp(name, command));
    return 0;
  }
  checkUsage(name, command, operands, values);

  const invocation = new Invocation(values, signal);
  try {
    const { facts, lines, failed } = await command.run(invocation, operands);
    print(process.stdout, values.json ? jsonText(facts, 2).split('\n') : lines);
    return failed ? 1 : 0;
  } finally {
    await invocation.close();
  }
}

function parse(args: string[]): { values: OptionValues; positionals: string[] } {
  const config = { args, options: OPTIONS, allowPositionals: true };
  for (const token of parseArgs({ ...config, strict: false, tokens: true }).tokens) {
    if (token.kind !== 'option' || Object.hasOwn(OPTIONS, token.name)) continue;
    const fix = token.rawName.startsWith('--')
      ? choices(token.name, Object.keys(OPTIONS), 'Options')
      : "Put -- before a query that starts with '-'.";
    throw new UsageError(`There is no option ${show(args[token.index])}. ${fix}`);
  }
  try {
    return parseArgs(config);
  } catch (error) {
    throw new UsageError(messageOf(error));
  }
}

function checkUsage(name: string, command: Command, given: string[], values: OptionValues): void {
  const fail = (problem: string) => new UsageError(`${name} ${problem}\n${usageOf(name, command)}`);
  const { operands } = command;
  const known: string[] = [...command.options, ...COMMON_OPTIONS];
  const foreign = Object.keys(values).find(option => !known.includes(option));
  if (foreign) throw fail(`has no option --${foreign}.`);
  if (operands[given.length]?.startsWith('<')) throw fail(`needs ${operands[given.length]}.`);
  if (given.length > operands.length && !operands.at(-1)!.includes('...')) {
    throw fail(`does not expect ${show(given[operands.length])}.`);
  }
}

/** The first signal asks the work to stop, and its number is the reason. A second one ends the process. */
function interruption(): AbortSignal {
  const controller = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM'] as const) {
    process.once(name, () => controller.abort(constants.signals[name]));
  }
  return controller.signal;
}
