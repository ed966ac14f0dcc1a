/** The commands that show how an index works: explain and dump. */
import { InvalidArgumentError, type Command } from 'commander';
import { MACHINE_NAMES, machineNamed } from '../index/lesk/machines.js';
import type { IndexPart } from '../tools/explain/anatomy.js';
import type { Context } from './context.js';
import { examples, wholeNumber } from './declare.js';

interface ReportFlags {
  readonly json?: boolean;
  readonly all?: boolean;
  readonly limit?: number;
}

interface DumpFlags extends ReportFlags {
  readonly file?: IndexPart;
  readonly from?: number;
  readonly slot?: number;
}

const EXPLAIN_LIMIT = 20;
const DUMP_LIMIT = 8;
const PARTS = new Map<string, IndexPart>([
  ['ia', 'entries'],
  ['ib', 'postings'],
  ['ic', 'tags'],
  ['id', 'keys'],
]);

function indexPart(value: string): IndexPart {
  const part = PARTS.get(value.slice(value.lastIndexOf('.') + 1));
  if (!part) throw new InvalidArgumentError('Expected ia, ib, ic or id.');
  return part;
}

/** Adds the flags that both commands have. */
function withReportFlags(command: Command, limitHelp: string): Command {
  return command
    .option('--limit <n>', limitHelp, wholeNumber)
    .option('--all', 'leave nothing out')
    .option('--json', 'print JSON');
}

function addExplain(program: Command, context: Context): void {
  const command = program
    .command('explain')
    .description('follow one query through an index: keys, hashes, slots, postings and false drops')
    .argument('<index>', 'the base name of the index')
    .argument('<word...>', 'the query, as lookbib takes it')
    .option('-C, --missing <n>', 'coordination level: an item may lack n of the keys', wholeNumber)
    .option('--machine <name>', `whose hash, if its data cannot tell: ${MACHINE_NAMES}`);
  withReportFlags(command, `show n postings a list and n drops (${EXPLAIN_LIMIT}; with --json, all)`)
    .addHelpText(
      ...examples(
        'v7refer pubindex refs && v7refer explain refs Turing on computable numbers',
        'v7refer pubindex -h7 refs && v7refer explain refs turing    # a small table makes false drops',
        'v7refer explain --image rp06.dsk --json /usr/dict/papers/Ind kernighan cherry',
      ),
    )
    .action(
      async (index: string, words: string[], flags: ReportFlags & { missing?: number; machine?: string }) => {
        const { explainQuery } = await import('../tools/explain/explain.js');
        const { explanationText } = await import('../tools/explain/print-explanation.js');
        const limit = flags.all ? Infinity : (flags.limit ?? (flags.json ? Infinity : EXPLAIN_LIMIT));
        await context.run((system) => {
          const machine = flags.machine === undefined ? undefined : machineNamed(flags.machine).name;
          const options = { strict: context.strict, missing: flags.missing, limit, machine };
          const result = explainQuery(system, index, words.join(' '), options);
          system.stdout.write(
            flags.json ? `${JSON.stringify(result, null, 2)}\n` : explanationText(result, limit),
          );
          return 0;
        });
      },
    );
}

function addDump(program: Command, context: Context): void {
  const command = program
    .command('dump')
    .description(
      "show an index as annotated words, with the machine that made it, its load and what it takes of V7's 64 KB",
    )
    .argument('<index>', 'the base name of the index')
    .option('--file <ia|ib|ic|id>', 'show only this file', indexPart)
    .option('--from <byte>', 'with --file, start at this byte', wholeNumber)
    .option('--slot <n>', "show only this slot's entry, postings and tags", wholeNumber);
  withReportFlags(command, `show n fields of each section (${DUMP_LIMIT}; with --slot, all)`)
    .addHelpText(
      ...examples(
        'v7refer dump refs',
        'v7refer dump refs --slot 439',
        'v7refer dump refs --file ib --from 200 --limit 40',
        'v7refer dump --image rp06.dsk --json /usr/dict/papers/Ind',
      ),
    )
    .action(async (index: string, { file, from, slot, json, all, limit }: DumpFlags) => {
      const { dump } = await import('../tools/explain/dump.js');
      const most = all ? Infinity : (limit ?? (slot === undefined ? DUMP_LIMIT : Infinity));
      await context.run((system) => dump(system, index, { part: file, from, slot, json, limit: most }));
    });
}

export function addTeachCommands(program: Command, context: Context): void {
  addExplain(program, context);
  addDump(program, context);
}
