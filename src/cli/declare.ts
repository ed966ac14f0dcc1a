/** Helpers for declaring commands. */
import { InvalidArgumentError, type Command } from 'commander';
import type { System } from '../tools/system/system.js';
import type { Context } from './context.js';

/** The text that follows a command's options in its --help. */
export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${line}`).join('\n')}`;
}

export function wholeNumber(value: string): number {
  if (!/^\d{1,15}$/.test(value)) throw new InvalidArgumentError('Expected a whole number.');
  return Number(value);
}

export interface HistoricalTool {
  readonly name: string;
  readonly summary: string;
  readonly usage: string;
  /** Each flag as it is typed, and what it does. */
  readonly flags: readonly (readonly [string, string])[];
  readonly examples: readonly string[];
  /** Loads the tool, so that only the one asked for is loaded, and runs it. Returns the exit status. */
  run(args: string[], system: System, context: Context): Promise<number>;
}

/** Adds a tool that parses its own arguments: flags such as -h997 and -sA+T reach it as typed. */
export function addHistoricalTool(parent: Command, context: Context, tool: HistoricalTool): void {
  const flagHelp = (): string => {
    const width = Math.max(...tool.flags.map(([flag]) => flag.length));
    const rows = tool.flags.map(([flag, meaning]) => `  ${flag.padEnd(width)}  ${meaning}\n`);
    return rows.length > 0 ? `\nFlags:\n${rows.join('')}` : '';
  };
  const command = parent
    .command(tool.name)
    .description(tool.summary)
    .usage(tool.usage)
    .helpOption(false)
    .allowUnknownOption()
    .allowExcessArguments()
    .addHelpText('after', () => flagHelp() + examples(...tool.examples))
    .action(async () => {
      if (command.args.includes('--help')) command.help();
      await context.run((system) => tool.run(command.args, system, context));
    });
  command.parseOptions = (args) => ({ operands: args, unknown: [] });
}
