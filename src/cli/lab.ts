/** The command that writes the lab page. */
import type { Command } from 'commander';
import { V7ReferError } from '../base/errors.js';
import type { Context } from './context.js';
import { examples } from './declare.js';

interface LabFlags {
  readonly output?: string;
}

export function addLabCommand(program: Command, context: Context): void {
  program
    .command('lab')
    .description('write the lab: one HTML file that runs these tools in a browser, offline')
    .argument('[file]', 'where to write it (lab.html); - is standard output')
    .option('-o, --output <file>', 'the same as the argument')
    .option('--strict', 'have the page open with its --strict switch on')
    .option('--force', 'replace a file that is not a lab page')
    .addHelpText(...examples('v7refer lab    # then open lab.html', 'v7refer lab -o course/week3.html'))
    .action(async (file: string | undefined, flags: LabFlags) => {
      if (file !== undefined && flags.output !== undefined)
        throw new V7ReferError('USAGE', 'name the file once: as the argument, or with -o');
      if (context.options.image !== undefined)
        throw new V7ReferError('USAGE', 'lab takes no --image: open the image in the page, under Disk');
      const { builtLabPage } = await import('../host/lab-page.js');
      const { writeLab } = await import('../tools/lab.js');
      await context.run((system) => {
        writeLab(system, builtLabPage(), {
          path: file ?? flags.output ?? 'lab.html',
          force: context.options.force,
          strict: context.strict,
        });
        return 0;
      });
    });
}
