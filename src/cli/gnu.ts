import type { Command } from 'commander';
import type { Mode } from '../system/run.js';
import type { System } from '../system/system.js';
import type { Context } from './context.js';
import { addHistoricalTool, examples, type HistoricalTool, type Tool } from './declare.js';

const VERSION_FLAG = ['-v, --version', 'print the version'] as const;
const MATCHING_FLAGS = [
  ['-i FIELDS', 'do not search these fields of files without an index (XYZ)'],
  ['-t N', 'let N characters of a key stand for a longer word, in files without an index (6)'],
] as const;

/** GNU's functions take their arguments first. */
function systemFirst(tool: (args: string[], system: System, mode: Mode) => number): Tool {
  return (system, args, mode) => tool(args, system, mode);
}

const TOOLS: readonly HistoricalTool[] = [
  {
    name: 'refer',
    summary: 'turn the citations of a groff document into references, obeying .R1/.R2 commands',
    usage: '[flags] [file...]',
    flags: [
      ['-p DATABASE', 'search this file, or its GNU or V7 index; REFER names the default'],
      ['-n', 'do not search the default database'],
      ...MATCHING_FLAGS,
      ['--style NAME', 'author-date, numeric or alpha; or a CSL style, as FILE.csl or by name (apa, ieee)'],
      ['-e', 'collect the references, and list them at $LIST$ or at the end'],
      ['-s[ORDER]', 'collect and sort them, as in -sA+D (AD)'],
      ['-fN', 'number the labels from N'],
      ['-k[FIELD]', 'take the labels from a field (L)'],
      ['-l[M][,N]', 'label with M letters of the last name and N digits of the year'],
      ['-S', 'label with (Author, year)'],
      ['-b', 'print no labels'],
      ['-P', 'move punctuation past the labels'],
      ['-a[N]', 'put the last name first for N authors (all)'],
      ['-cFIELDS', 'set these fields in capitals and small capitals'],
      ['--unicode', 'sort and capitalize UTF-8 letters as letters, which GNU does not'],
      ['-B[FIELD.MACRO]', 'print every record of the files, with its annotation (X.AP)'],
      ['-C', 'obey .R1, .R2 and .lf even when no space follows'],
      ['-R', 'treat .R1 and .R2 as text'],
      VERSION_FLAG,
    ],
    examples: [
      'v7refer gnu refer -p refs paper.ms | groff -ms -Tutf8',
      'v7refer gnu refer --style author-date -p refs paper.ms',
      'v7refer gnu refer --style apa -p library.bib paper.ms | groff -Kutf8 -ms -Tpdf >paper.pdf',
      'v7refer gnu refer -B -sA+D refs',
    ],
    load: async () => systemFirst((await import('../tools/gnu/refer.js')).gnuRefer),
  },
  {
    name: 'indxbib',
    summary: "make GNU's .i index of some bibliographies",
    usage: '[flags] [file...]',
    flags: [
      ['-o NAME', 'write NAME.i (the first file, or Ind)'],
      ['-f LIST', 'also index the files named in LIST, one to a line; - is standard input'],
      ['-w', 'index whole files, not records'],
      ['-i FIELDS', 'leave out these fields (XYZ)'],
      ['-c FILE', "the list of common words (groff's, if it is installed)"],
      ['-n N', 'leave out the first N common words (100)'],
      ['-l N', 'leave out keys shorter than N (3)'],
      ['-t N', 'truncate keys to N characters (6)'],
      ['-k N', 'take at most N keys from a record (100)'],
      ['-h N', 'use a prime number of slots, at least N (997)'],
      ['-d DIR', 'store DIR as the folder that file names start from'],
      VERSION_FLAG,
    ],
    examples: ['v7refer gnu indxbib refs', 'v7refer gnu indxbib -o all books papers'],
    load: async () => systemFirst((await import('../tools/gnu/indxbib.js')).gnuIndxbib),
  },
  {
    name: 'lkbib',
    summary: 'print the records that have all the keys',
    usage: '[flags] key...',
    flags: [
      ['-p DATABASE', 'search this file, or its GNU or V7 index; REFER names the default'],
      ['-n', 'do not search the default database'],
      ...MATCHING_FLAGS,
      VERSION_FLAG,
    ],
    examples: ['v7refer gnu lkbib -p refs turing 1950'],
    load: async () => systemFirst((await import('../tools/gnu/lookup.js')).gnuLkbib),
  },
  {
    name: 'lookbib',
    summary: 'answer queries from standard input, one to a line',
    usage: '[flags] database...',
    flags: [...MATCHING_FLAGS, VERSION_FLAG],
    examples: ['v7refer gnu lookbib refs', 'echo turing 1950 | v7refer gnu lookbib refs'],
    load: async () => systemFirst((await import('../tools/gnu/lookup.js')).gnuLookbib),
  },
];

export function addGnuCommands(program: Command, context: Context): void {
  const gnu = program
    .command('gnu')
    .description("groff's refer, indxbib, lkbib and lookbib")
    .addHelpText(...examples(...TOOLS.map((tool) => tool.examples[0])));
  for (const tool of TOOLS) addHistoricalTool(gnu, context, tool);
}
