import type { Command } from 'commander';
import { V7ReferError } from '../base/errors.js';
import type { TapeCommandOptions } from '../host/tape/commands.js';
import type { System } from '../system/system.js';
import type { Context } from './context.js';
import { examples, timeValue, wholeNumber } from './declare.js';

/** Runs a tool whose files can only be the host's. */
export async function runOnHost(context: Context, tool: (system: System) => Promise<number>): Promise<void> {
  if (context.options.image !== undefined) {
    throw new V7ReferError('USAGE', 'works on host files, not with --image (fs get and fs put move them)');
  }
  await context.run(tool);
}

export function addTapeCommands(program: Command, context: Context): void {
  const action =
    (verb: 'create' | 'list' | 'extract') => (tape: string, names: string[], options: TapeCommandOptions) =>
      runOnHost(context, async (system) => {
        const commands = await import('../host/tape/commands.js');
        return commands[verb](system, tape, names, { force: context.options.force, ...options });
      });
  const group = program
    .command('tape')
    .description('SIMH tapes holding a tar archive, for a V7 that is running')
    .addHelpText(
      ...examples('v7refer tape create in.tap refs paper.ms', 'v7refer tape extract out.tap -C got'),
    );
  const reader = (name: string): Command =>
    group
      .command(name)
      .argument('<tape>', 'a .tap file or a bare tar archive; it may be gzipped')
      .argument('[name...]', 'only these files and folders')
      .option('--file <n>', 'only this file of the tape, counted from 0', wholeNumber);

  group
    .command('create')
    .description('write a tape that V7 reads with: tar xbf 20 /dev/rmt0')
    .argument('<tape>', 'the .tap file to write')
    .argument('<source...>', 'files and folders')
    .option('-C, --directory <dir>', 'find the sources from this folder')
    .option('--mtime <date>', 'give every file this date, such as 1979-01-10', timeValue)
    .option('-v, --verbose', 'name each file')
    .option('--force', 'replace a file that is not a tape')
    .addHelpText(
      ...examples(
        'v7refer tape create in.tap refs paper.ms',
        'v7refer tape create in.tap -C project --mtime 1979-01-10 .',
      ),
    )
    .action(action('create'));
  reader('list')
    .description('name the files on a tape')
    .option('-l, --long', 'show mode, owner, size and time (UTC)')
    .option('--json', 'print the entries as JSON')
    .addHelpText(...examples('v7refer tape list -l out.tap', 'v7refer tape list --json out.tap papers'))
    .action(action('list'));
  reader('extract')
    .description('copy files from a tape, such as V7 writes with: tar cbf 20 /dev/rmt0 FILE...')
    .option('-C, --directory <dir>', 'write into this folder, and never outside it', '.')
    .option('-v, --verbose', 'name each file')
    .addHelpText(
      ...examples('v7refer tape extract out.tap -C got', 'v7refer tape extract out.tap papers/Ind.ia'),
    )
    .action(action('extract'));
}
