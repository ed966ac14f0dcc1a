import type { Command } from 'commander';
import type { Context } from './context.js';

export function addLabCommand(program: Command, context: Context): void {
  void [program, context];
}
