/** A command that was asked for in the wrong place, such as `v7refer sortbib`. */
import type { Command } from 'commander';
import { V7ReferError } from '../base/errors.js';

function isIn(group: Command, name: string): boolean {
  return group.commands.some((command) => command.name() === name);
}

/** The word that stands where a command's name should, if there is no such command there. */
export function strayName(program: Command, args: readonly string[]): string | undefined {
  const [first, second] = args.filter((word) => word !== 'help');
  const group = program.commands.find((command) => command.name() === first);
  if (!group) return first;
  return group.commands.length > 0 && !isIn(group, second) ? second : undefined;
}

/** Fails with the lines to type, if there are commands of this name. */
export function pointElsewhere(program: Command, name = ''): void {
  const lines = [program, ...program.commands]
    .filter((group) => isIn(group, name))
    .map((group) => `\`v7refer ${group === program ? '' : `${group.name()} `}${name}\``);
  if (lines.length > 0) throw new V7ReferError('USAGE', `${name} is not here; use ${lines.join(' or ')}`);
}
