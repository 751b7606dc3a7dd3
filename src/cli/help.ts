import type { Command } from './Command.js';
import { COMMON_OPTIONS, OPTIONS, type OptionName } from './options.js';

export const PROGRAM = 'mikro-orm-search';

export function usageOf(name: string, { operands }: Command): string {
  return `Usage: ${PROGRAM} ${name} ${operands.join(' ')} [options]`;
}

export function programHelp(commands: ReadonlyMap<string, Command>): string[] {
  return [
    `Usage: ${PROGRAM} <command> [options]`,
    ...section(
      'Commands',
      [...commands].map(([name, { about }]) => [name, about]),
    ),
    ...optionSection(COMMON_OPTIONS),
    ...section('Exit codes', [
      ['0', 'Done, also when a search finds nothing'],
      ['1', 'Failed, verify found differences, or reindex could not index some rows'],
      ['2', 'The command line is wrong'],
      ['130, 143', 'Stopped by Ctrl-C, or by SIGTERM'],
    ]),
    '',
    `The configuration is found as MikroORM's own command line finds it. More: ${PROGRAM} <command> --help`,
  ];
}

export function commandHelp(name: string, command: Command): string[] {
  return [
    usageOf(name, command),
    '',
    `${command.about}.`,
    ...optionSection([...command.options, ...COMMON_OPTIONS]),
    '',
    `Example: ${PROGRAM} ${name} ${command.example}`,
  ];
}

function optionSection(names: readonly OptionName[]): string[] {
  const entries = names.map(name => {
    const option = OPTIONS[name];
    return ['value' in option ? `--${name} ${option.value}` : `--${name}`, option.about];
  });
  return section('Options', entries);
}

function section(title: string, entries: string[][]): string[] {
  return ['', `${title}:`, ...entries.map(([name, about]) => `  ${name.padEnd(20)}${about}`)];
}
