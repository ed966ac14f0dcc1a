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
/** Gives the differences from real V7. */
type Ask = (v7: RealV7) => Promise<string[]>;

async function checksOf(
  context: Context,
  main: Main,
  system: System,
  words: string[],
  flags: VerifyFlags,
): Promise<Check[]> {
  const { simh, pdp11 } = flags;
  const base = words[0].replace(/\.i[a-d]$/, '');
  const onV7 = (disk: string, name: string, summary: string, ask: Ask): Promise<Check> =>
    withImage(context.host, disk, {}, async ({ files }) => {
      const differences = await ask({ disk: context.host.files.resolve(disk), files, pdp11 });
      return {
        name,
        passed: differences.length === 0,
        details: differences.length ? differences : [summary],
      };
    });
  if (simh !== undefined && (words.length > 1 || !system.files.stat(`${base}.ia`))) {
    const { compareWithV7 } = await import('../host/simh/compare.js');
    const stdin = flags.stdin || system.stdin.isPipe ? readAll(system.stdin) : Buffer.alloc(0);
    const strictly: Main = (args, inner) => main(['--strict', ...args], inner);
    const compare: Ask = (v7) => compareWithV7(system, v7, words, stdin, strictly);
    return [await onV7(simh, 'the same as real V7', 'stdout, stderr, status and files', compare)];
  }
  if (words.length > 1) throw new V7ReferError('USAGE', 'name one index, or give --simh DISK to run a tool');
  const { verifyIndex } = await import('../tools/verify/verify.js');
  const { checks } = verifyIndex(system, base, flags);
  if (simh === undefined || checks.length === 1) return [...checks];
  const { rebuildOnV7 } = await import('../host/simh/compare.js');
  const rebuild: Ask = (v7) => rebuildOnV7(system, v7, base, flags);
  return [...checks, await onV7(simh, 'as real V7 built it', 'byte for byte', rebuild)];
}

function report(subject: string, checks: readonly Check[], passed: boolean): string {
  const lines = checks.map(({ name, passed, details }) =>
    passed
      ? `  yes  ${name}: ${details.join('; ')}\n`
      : `  NO   ${name}\n${details.map((detail) => `         ${detail}\n`).join('')}`,
  );
  return `${subject}\n${lines.join('')}${passed ? 'verified' : 'not verified'}\n`;
}

export function addVerifyCommand(program: Command, context: Context, main: Main): void {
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
    .option('--json', 'report as JSON')
    .addHelpText(
      ...examples(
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
