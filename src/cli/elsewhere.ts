/** A command that was asked for in the wrong place, such as `v7refer sortbib`. */
import type { Command } from 'commander';
import { V7ReferError } from '../base/errors.js';

function commandOf(group: Command, name: string): Command | undefined {
  return group.commands.find((command) => [command.name(), ...command.aliases()].includes(name));
}

/** The word that stands where a command's name should, if there is no such command there. */
export function strayName(program: Command, args: readonly string[]): string | undefined {
  const [first, second] = args.filter((word) => word !== 'help');
  const group = commandOf(program, first);
  if (!group) return first;
  return group.commands.length > 0 && !commandOf(group, second) ? second : undefined;
}

/** Fails with the lines to type, if there are commands of this name. */
export function pointElsewhere(program: Command, name = ''): void {
  const lines = [program, ...program.commands]
    .filter((group) => commandOf(group, name))
    .map((group) => `\`v7refer ${group === program ? '' : `${group.name()} `}${name}\``);
  if (lines.length > 0) throw new V7ReferError('USAGE', `for ${name}, use ${lines.join(' or ')}`);
}
