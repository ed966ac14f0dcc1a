import type { Command } from 'commander';
import type { SimhCommandOptions } from '../host/simh/command.js';
import type { Context } from './context.js';
import { examples, wholeNumber } from './declare.js';
import { runOnHost } from './tape.js';

function oneMore(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

const STATUS = `
The status is the command's; 124 if it timed out; 1 if V7 could not be run.
No image or tape that you name as input is ever changed.
Another file is replaced by --save or --out only with --force.`;

export function addSimhCommand(program: Command, context: Context): void {
  program
    .command('simh')
    .description('run a command on real V7, booted in SIMH from a scratch copy of a disk')
    .usage('[options] <disk> -- <command...>')
    .argument('<disk>', 'an RP04, RP05 or RP06 image with V7 installed; it may be compressed')
    .argument('<command...>', "one word is a script for V7's shell; several are a program and its arguments")
    .option('-i, --in <path>', "copy a file or folder into the command's folder (repeatable)", oneMore)
    .option('-o, --out <dir>', 'bring new and changed files back to this folder')
    .option('-n, --no-stdin', 'do not read standard input (it is passed on unless it is a terminal)')
    .option('-t, --timeout <seconds>', 'stop the command after this long', wholeNumber, 60)
    .option('--date <yymmddhhmm>', "set V7's clock first")
    .option('--disk <image>', 'attach a file system as /dev/disk1, then disk2... (repeatable)', oneMore)
    .option('--pack <image>', 'attach a partitioned RP pack as /dev/disk1 and /dev/disk1usr')
    .option('--tape <file>', 'attach a .tap file as /dev/rmt0, then rmt1... (repeatable)', oneMore)
    .option('--save <image>', 'save the system disk as V7 left it')
    .option('--save-disk <image>', 'save disk1, then disk2... (repeatable)', oneMore)
    .option('--save-tape <file>', 'save rmt0, then rmt1...; blank if no --tape (repeatable)', oneMore)
    .option('--kernel <name>', 'boot this file (default: /unix, or else the kernel that fits)')
    .option('--pdp11 <program>', "SIMH's PDP-11 simulator (default: $V7REFER_PDP11, or pdp11 on PATH)")
    .showHelpAfterError('(put -- before the command for V7; see v7refer simh --help)')
    .addHelpText(
      'after',
      `${STATUS}\n${examples(
        'v7refer simh rp06.dsk -- lookbib kernighan cherry',
        "v7refer simh rp06.dsk --in papers --out . -- 'mkey papers | inv -n Ind'",
        'v7refer simh rp06.dsk -- refer <paper.ms',
        'v7refer simh rp06.dsk --disk rk05.dsk -- icheck /dev/rdisk1',
      )}`,
    )
    .action((disk: string, words: string[], options: SimhCommandOptions) =>
      runOnHost(context, async (system) => {
        const { simh } = await import('../host/simh/command.js');
        return simh(system, disk, words, { ...options, force: context.options.force });
      }),
    );
}
