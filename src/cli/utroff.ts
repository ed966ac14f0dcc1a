/** Utroff's tools. */
import type { Command } from 'commander';
import type { Context } from './context.js';
import { addHistoricalTool, examples, type HistoricalTool } from './declare.js';
import { TOOLS as V7_TOOLS } from './v7.js';

const SHARED_WITH_V7 = ['mkey', 'inv', 'hunt', 'lookbib'];

const TOOLS: readonly HistoricalTool[] = [
  {
    name: 'refer',
    summary: 'replace the citations in a troff document with marks and references',
    usage: '[flags] [document...]',
    flags: [
      ['-p database', 'search this V7 index or bibliography first; may be repeated'],
      ['-n', 'do not search /usr/dict/papers/Ind, which REFER replaces if it is set'],
      ['-e', 'collect the references, and print them at $LIST$'],
      ['-s[fields]', 'collect and sort them (AD); A+T is all authors, then title'],
      ['-i', 'collect them, and sort in the order of ISO 690'],
      ['-fn', 'number from n'],
      ['-l[m][,n]', "label with m letters of the surname, the date's last n, and a letter"],
      ['-k[x]', 'label with field x (L); a final - becomes a letter'],
      ['-S', 'mark with (Author, year)'],
      ['-P', 'put the punctuation .,:;?! after the mark'],
      ['-b[1]', 'no marks in the text; with 1, still define the [F string'],
      ['-a[n]', 'put the surname first for the first n authors and editors (all)'],
      ['-cfields', 'set these fields in small capitals'],
      ['-dfields', 'put strings around the given names, surname and suffix in these fields'],
      ['-B[x.macro]', 'print every record of the files, with field x after the macro (X.AP)'],
      ['--unicode', 'take UTF-8 letters for letters in capitals, labels and sorting'],
    ],
    examples: [
      'v7refer utroff refer -p refs -s paper.ms | groff -ms -Tutf8',
      'v7refer utroff refer -p refs -i -a -dAE -P paper.tr',
      'v7refer utroff sortbib refs | v7refer utroff refer -B',
    ],
    load: async () => (await import('../tools/utroff/refer.js')).utroffReferCommand,
  },
  {
    name: 'sortbib',
    summary: 'print the records of some bibliographies in order',
    usage: '[flags] database...',
    flags: [
      ['-sKEYS', 'sort by up to four fields (AD); A+D is all authors, then date'],
      ['-i', 'sort in the order of ISO 690'],
      ['--unicode', 'sort accented letters with the plain ones'],
    ],
    examples: ['v7refer utroff sortbib -sATD refs more > sorted', 'cat refs | v7refer utroff sortbib -i -'],
    load: async () => (await import('../tools/utroff/sortbib.js')).utroffSortbibCommand,
  },
  {
    name: 'addbib',
    summary: 'ask for the fields of new records, and add them to a bibliography',
    usage: '[flags] database',
    flags: [
      ['-a', 'do not ask for an abstract'],
      ['-p file', 'ask these questions: each line is a prompt, a tab, and a key letter'],
    ],
    examples: ['v7refer utroff addbib refs', 'v7refer utroff addbib -a -p book-prompts refs < answers'],
    async load() {
      const { utroffAddbibCommand } = await import('../tools/utroff/addbib.js');
      const { addbibHost } = await import('../host/addbib.js');
      return (system, args) => utroffAddbibCommand(system, args, addbibHost(system));
    },
  },
  {
    name: 'indxbib',
    summary: "index bibliographies as Utroff's mkey and inv do, as FILE.ia, .ib and .ic after the first",
    usage: '[flags] database...',
    flags: [
      ['-hn', 'the number of slots (256)'],
      ['-o index', "the index's base name"],
      ['-c file', 'the common words (none)'],
      ['--machine name', "write this machine's index, as pubindex does (utroff; in an image, pdp11)"],
    ],
    examples: ['v7refer utroff indxbib refs more'],
    async load({ options }) {
      const { utroffIndxbibCommand } = await import('../tools/utroff/indxbib.js');
      return (system, args) => utroffIndxbibCommand(system, args, options.image ? 'pdp11' : undefined);
    },
  },
  {
    name: 'roffbib',
    summary: 'format whole bibliographies, with their annotations, through nroff or groff',
    usage: '[flags] [database...]',
    flags: [
      ['-x', 'leave out the annotations (%X)'],
      ['-rN1', 'number the references from 1'],
      ['-rV1, -rV2', 'double-space the references, or everything'],
      ['-rL6i, -rO1i', 'the line length (6.5i), and the page offset'],
      ['-m file', "format with these macros for refer's output"],
      ['-Tdevice', 'the device, such as ascii, utf8, ps or pdf'],
      ['-Q, -V', "typeset, for troff's usual device, on standard output"],
      ['-e -h -nN -oLIST -sN', 'passed to nroff'],
      ['--source', "print the formatter's input, and run nothing"],
    ],
    examples: [
      'v7refer utroff sortbib refs | v7refer utroff roffbib -rN1',
      'v7refer utroff roffbib -x -Tps refs > refs.ps',
    ],
    async load() {
      const { utroffRoffbibCommand } = await import('../tools/utroff/roffbib.js');
      const { hostFormatter } = await import('../host/roff/formatter.js');
      return (system, args) => utroffRoffbibCommand(system, args, hostFormatter(system));
    },
  },
];

export function addUtroffCommands(program: Command, context: Context): void {
  const utroff = program
    .command('utroff')
    .description("Utroff's refer, sortbib, addbib, indxbib and roffbib; its other tools are V7's")
    .addHelpText(...examples(...TOOLS.map((tool) => tool.examples[0])));
  for (const tool of [...TOOLS, ...V7_TOOLS.filter(({ name }) => SHARED_WITH_V7.includes(name))])
    addHistoricalTool(utroff, context, tool);
}
