import type { Command } from 'commander';
import type { ConvertOptions } from '../tools/convert.js';
import type { Context } from './context.js';
import { examples } from './declare.js';

export function addConvertCommand(program: Command, context: Context): void {
  program
    .command('convert')
    .description('convert bibliographies between refer, BibTeX, RIS and CSL-JSON, and from EndNote')
    .argument('[files...]', 'the bibliographies; - or none for standard input')
    .option('--from <format>', 'refer, bibtex, ris, csl-json or endnote (default: by content)')
    .option('--to <format>', 'refer, bibtex, ris or csl-json (default: refer)')
    .option('--ascii', "write seven bits only; for refer, with V7's accents and within V7's limits")
    .addHelpText(
      ...examples(
        'v7refer convert zotero.bib > refs',
        'v7refer convert refs --to bibtex > refs.bib',
        'v7refer convert export.ris --ascii > refs.v7',
      ),
    )
    .action(async (files: string[], flags: ConvertOptions) => {
      const { convert } = await import('../tools/convert.js');
      await context.run((system) => convert(system, { ...flags, files }));
    });
}
