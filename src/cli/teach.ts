import type { Command } from 'commander';
import type { Context } from './context.js';

export function addTeachCommands(program: Command, context: Context): void {
  void [program, context];
}
