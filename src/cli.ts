/** Arguments in, exit status out. The commands are declared in cli/, and load their tools when run. */
import { Command, CommanderError } from 'commander';
import { Context } from './cli/context.js';
import { examples, wholeNumber } from './cli/declare.js';
import { addFeedCommand } from './cli/feed.js';
import { addLinkCommand } from './cli/link.js';
import { addVerifyCommand } from './cli/verify.js';
import { addFsCommands } from './cli/fs.js';
import { addGnuCommands } from './cli/gnu.js';
import { addSimhCommand } from './cli/simh.js';
import { addTapeCommands } from './cli/tape.js';
import { addUtroffCommands } from './cli/utroff.js';
import { addV7Commands } from './cli/v7.js';
import { addTeachCommands } from './cli/teach.js';
import { addLabCommand } from './cli/lab.js';
import { V7ReferError } from './errors.js';
import type { System } from './tools/system/system.js';
import { VERSION } from './version.js';

const FAILED = 1;
const MISUSED = 2;

function createProgram(host: System): { program: Command; context: Context } {
  const program = new Command('v7refer')
    .description("Lesk's indexing and bibliography tools from Seventh Edition UNIX, and V7 disk images")
    .version(VERSION)
    .option('--strict', 'be the PDP-11, bug for bug (also V7REFER_STRICT=1)')
    .option('--image <disk>', 'open every path inside this V7 disk image')
    .option('--cwd <dir>', 'the working directory, on the host or in the image')
    .option('--partition <n>', 'use only this partition of the image', wholeNumber)
    .option('--offset <block>', 'use only the file system that starts at this block', wholeNumber)
    .option('--force', 'write to an image that is in use or whose free list is damaged')
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({
      writeOut: (text) => host.stdout.write(text),
      writeErr: (text) => host.stderr.write(text),
    })
    .addHelpText(
      'after',
      examples(
        'v7refer pubindex refs && v7refer lookbib -p refs turing',
        'v7refer refer -p refs paper.ms | groff -ms -Tutf8',
        'v7refer feed rp06.dsk refs',
        'v7refer --image rp06.dsk lookbib turing',
      ),
    );
  const context = new Context(program, host);
  program.hook('preAction', (_, command) => {
    const group = command.parent === program ? '' : `${command.parent?.name()} `;
    context.speaker = group + command.name();
  });
  addV7Commands(program, context);
  addGnuCommands(program, context);
  addUtroffCommands(program, context);
  addFeedCommand(program, context);
  addFsCommands(program, context);
  addTapeCommands(program, context);
  addSimhCommand(program, context);
  addVerifyCommand(program, context, main);
  addTeachCommands(program, context);
  addLabCommand(program, context);
  addLinkCommand(program, context);
  return { program, context };
}

/** Runs one command line, without the program's name. */
export async function main(args: readonly string[], host: System): Promise<number> {
  const { program, context } = createProgram(host);
  try {
    await program.parseAsync(args, { from: 'user' });
    return context.status;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : MISUSED;
    if (!(error instanceof V7ReferError) || error.code === 'CLOSED_PIPE') throw error;
    host.stderr.write(`${context.speaker}: ${error.message}\n`);
    return error.code === 'USAGE' ? MISUSED : FAILED;
  }
}
