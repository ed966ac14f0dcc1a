/** Helpers for declaring commands. */
import { InvalidArgumentError, type Command } from 'commander';
import type { System } from '../system/system.js';
import type { Context } from './context.js';

/** The text that follows a command's options in its --help. */
export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${line}`).join('\n')}`;
}

export function wholeNumber(value: string): number {
  if (!/^\d{1,15}$/.test(value)) throw new InvalidArgumentError('Expected a whole number.');
  return Number(value);
}

/** How many arguments a global option at this place takes up: 0 if there is none. */
export function globalOptionAt(program: Command, args: readonly string[], at: number): number {
  const [name] = args[at]?.split('=', 1) ?? [];
  const option = program.options.find(({ long }) => long === name && long !== '--version');
  return !option ? 0 : option.required && name === args[at] ? 2 : 1;
}

/** Applies the global options that stand among a tool's arguments, and returns the rest. */
function withoutGlobalOptions(program: Command, args: readonly string[]): string[] {
  const rest = [...args];
  for (let at = 0; at < rest.length && rest[at] !== '--';) {
    const taken = globalOptionAt(program, rest, at);
    if (taken > 0) program.parseOptions(rest.splice(at, taken));
    else at++;
  }
  return rest;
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
      const args = withoutGlobalOptions(parent.parent ?? parent, command.args);
      await context.run((system) => tool.run(args, system, context));
    });
  command.parseOptions = (args) => ({ operands: args, unknown: [] });
}
