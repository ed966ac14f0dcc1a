/** Arguments in, exit status out. The commands are declared in cli/. */
import { Command, CommanderError } from 'commander';
import { V7ReferError } from './base/errors.js';
import { printable, useWindowsQuotes } from './base/phrases.js';
import { VERSION } from './base/version.js';
import { Context } from './cli/context.js';
import { examples, takeGlobalOptions, wholeNumber } from './cli/declare.js';
import { pointElsewhere, strayName } from './cli/elsewhere.js';
import type { System } from './system/system.js';
import { guarded } from './system/terminal.js';

const FAILED = 1;
const MISUSED = 2;

type Declare = (program: Command, context: Context, run: typeof main) => void;

/** The commands in the order of --help, and the module that declares each. Only the one asked for is loaded. */
const COMMANDS: readonly (readonly [names: string, load: () => Promise<Declare>])[] = [
  ['mkey inv hunt refer lookbib pubindex lookall', async () => (await import('./cli/v7.js')).addV7Commands],
  ['gnu', async () => (await import('./cli/gnu.js')).addGnuCommands],
  ['utroff', async () => (await import('./cli/utroff.js')).addUtroffCommands],
  [
    'pub.chg pub.del pub.run pub.indiv pub.org pub.center',
    async () => (await import('./cli/pub.js')).addPubCommands,
  ],
  ['feed', async () => (await import('./cli/feed.js')).addFeedCommand],
  ['fs', async () => (await import('./cli/fs.js')).addFsCommands],
  ['tape', async () => (await import('./cli/tape.js')).addTapeCommands],
  ['simh', async () => (await import('./cli/simh.js')).addSimhCommand],
  ['verify', async () => (await import('./cli/verify.js')).addVerifyCommand],
  ['explain dump', async () => (await import('./cli/teach.js')).addTeachCommands],
  ['lab', async () => (await import('./cli/lab.js')).addLabCommand],
  ['link', async () => (await import('./cli/link.js')).addLinkCommand],
];

function createProgram(host: System): { program: Command; context: Context } {
  const program = new Command('v7refer')
    .description("Lesk's indexing and bibliography tools from Seventh Edition UNIX, and V7 disk images")
    .version(VERSION)
    .option('--strict', 'be the original, bug for bug (also V7REFER_STRICT=1)')
    .option('--image <disk>', 'open every path inside this V7 disk image')
    .option('--cwd <dir>', 'the working directory, on the host or in the image')
    .option('--partition <n>', 'use only this partition of the image', wholeNumber)
    .option('--offset <block>', 'use only the file system that starts at this block', wholeNumber)
    .option('--force', 'replace an existing file; write to an image that is in use or damaged')
    .enablePositionalOptions()
    .configureHelp({ showGlobalOptions: true })
    .exitOverride()
    .configureOutput({
      writeOut: (text) => host.stdout.write(text),
      writeErr: (text) => host.stderr.write(text),
    })
    .addHelpText(
      ...examples(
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
  return { program, context };
}

/** Declares the command that the line names or, for help and for a mistake, all of them. */
async function declareCommands(program: Command, context: Context, args: readonly string[]): Promise<void> {
  const named = COMMANDS.find(([names]) => names.split(' ').includes(args[0]));
  if (named) (await named[1]())(program, context, main);
  if (named && strayName(program, args) === undefined) return;
  for (const [, load] of COMMANDS.filter((row) => row !== named)) (await load())(program, context, main);
  pointElsewhere(program, strayName(program, args));
}

/** Runs one command line, without the program's name. */
export async function main(args: readonly string[], system: System): Promise<number> {
  useWindowsQuotes(process.platform === 'win32');
  const host = { ...system, stdout: guarded(system.stdout), stderr: guarded(system.stderr) };
  const { program, context } = createProgram(host);
  try {
    const rest = takeGlobalOptions(program, args);
    await declareCommands(program, context, rest);
    await program.parseAsync(rest, { from: 'user' });
    return context.status;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : MISUSED;
    if (!(error instanceof V7ReferError) || error.code === 'CLOSED_PIPE') throw error;
    host.stderr.write(`${context.speaker}: ${error.message.split('\n').map(printable).join('\n')}\n`);
    return error.code === 'USAGE' ? MISUSED : FAILED;
  }
}
