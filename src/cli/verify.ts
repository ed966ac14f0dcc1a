import type { Command } from 'commander';
import { V7ReferError } from '../base/errors.js';
import type { KeyOptions } from '../index/keys/rules.js';
import { readAll, type System } from '../system/system.js';
import type { RealV7 } from '../host/simh/compare.js';
import type { Context } from './context.js';
import { examples, wholeNumber } from './declare.js';
import { withImage } from './image.js';

interface VerifyFlags extends KeyOptions {
  readonly simh?: string;
  readonly pdp11?: string;
  readonly stdin?: boolean;
  readonly json?: boolean;
}

interface Check {
  readonly name: string;
  readonly passed: boolean;
  readonly details: readonly string[];
}

/** Runs a whole command line on a system: cli.ts's own entry, which is above this module. */
type Main = (args: readonly string[], system: System) => Promise<number>;

function againstV7(name: string, differences: string[], summary: string): Check {
  return {
    name,
    passed: differences.length === 0,
    details: differences.length === 0 ? [summary] : differences,
  };
}

function withRealV7(
  context: Context,
  disk: string,
  flags: VerifyFlags,
  use: (v7: RealV7) => Promise<string[]>,
): Promise<string[]> {
  return withImage(context.host, disk, {}, ({ files }) =>
    use({ disk: context.host.files.resolve(disk), files, pdp11: flags.pdp11 }),
  );
}

async function checksOf(
  context: Context,
  main: Main,
  system: System,
  words: string[],
  flags: VerifyFlags,
): Promise<Check[]> {
  const { simh } = flags;
  const base = words[0].replace(/\.i[a-d]$/, '');
  if (simh !== undefined && (words.length > 1 || !system.files.stat(`${base}.ia`))) {
    const { compareWithV7 } = await import('../host/simh/compare.js');
    const stdin = flags.stdin || system.stdin.isPipe ? readAll(system.stdin) : Buffer.alloc(0);
    const strictly: Main = (args, inner) => main(['--strict', ...args], inner);
    const differences = await withRealV7(context, simh, flags, (v7) =>
      compareWithV7(system, v7, words, stdin, strictly),
    );
    return [againstV7('the same as real V7', differences, 'stdout, stderr, status and files')];
  }
  if (words.length > 1) throw new V7ReferError('USAGE', 'name one index, or give --simh DISK to run a tool');
  const { verifyIndex } = await import('../tools/verify/verify.js');
  const { checks } = verifyIndex(system, base, flags);
  if (simh === undefined || checks.length === 1) return [...checks];
  const { rebuildOnV7 } = await import('../host/simh/compare.js');
  const differences = await withRealV7(context, simh, flags, (v7) => rebuildOnV7(system, v7, base, flags));
  return [...checks, againstV7('as real V7 built it', differences, 'byte for byte')];
}

function report(subject: string, checks: readonly Check[], passed: boolean): string {
  const lines = checks.map(({ name, passed, details }) =>
    passed
      ? `  yes  ${name}: ${details.join('; ')}\n`
      : `  NO   ${name}\n${details.map((detail) => `         ${detail}\n`).join('')}`,
  );
  return `${subject}\n${lines.join('')}${passed ? 'verified' : 'not verified'}\n`;
}

function addVerifyCommand(program: Command, context: Context, main: Main): void {
  program
    .command('verify')
    .description('give a verdict on an index, or on a tool against real V7; status 0 only if all is well')
    .usage('[options] INDEX\n       v7refer verify --simh DISK -- TOOL [ARGUMENT...]')
    .argument('<words...>', 'the index; or, with --simh, a tool and its arguments')
    .option('--simh <disk>', 'also ask real V7, booted from a copy of this disk')
    .option('--pdp11 <program>', "SIMH's simulator (default: $V7REFER_PDP11, or pdp11)")
    .option('--stdin', "give the tool this command's standard input, even if it is not a pipe")
    .option('-k, --max-keys <n>', 'the index was made with mkey -kn', wholeNumber)
    .option('-l, --min-length <n>', 'the index was made with mkey -ln', wholeNumber)
    .option('-n, --common-count <n>', 'the index was made with mkey -nn', wholeNumber)
    .option('-i, --ignored-fields <letters>', 'the index was made with mkey -i letters')
    .option(
      '--image <disk>',
      'the index is inside this V7 disk image',
      (disk: string) => (program.setOptionValue('image', disk), disk),
    )
    .option('--json', 'report as JSON')
    .addHelpText(
      'after',
      examples(
        'v7refer verify refs',
        'v7refer verify --image rp06.dsk /usr/dict/papers/Ind',
        'v7refer verify --simh rp06.dsk -- refer -n -p refs -s paper.ms',
        "v7refer verify --simh rp06.dsk -- mkey refs '|' inv -n -v Ind",
      ),
    )
    .action((words: string[], flags: VerifyFlags) =>
      context.run(async (system) => {
        const checks = await checksOf(context, main, system, words, flags);
        const [subject, passed] = [words.join(' '), checks.every((check) => check.passed)];
        system.stdout.write(
          flags.json
            ? `${JSON.stringify({ subject, passed, checks }, null, 2)}\n`
            : report(subject, checks, passed),
        );
        return passed ? 0 : 1;
      }),
    );
}

export function verifyCommand(main: Main): (program: Command, context: Context) => void {
  return (program, context) => addVerifyCommand(program, context, main);
}
