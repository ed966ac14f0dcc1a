import { Option, type Command } from 'commander';
import type { Dialect } from '../host/link.js';
import type { Context } from './context.js';
import { examples } from './declare.js';

async function link(context: Context, directory: string, dialect: Dialect): Promise<void> {
  const { installLinks } = await import('../host/link.js');
  const { host, options } = context;
  const command = [process.execPath, ...process.execArgv, process.argv[1]];
  if (options.strict) command.push('--strict');
  if (options.image !== undefined) command.push('--image', host.files.resolve(options.image));
  const names = installLinks(host.files, directory, dialect, command);
  host.stdout.write(
    `Installed ${names.join(', ')} in ${host.files.resolve(directory)}; put that folder first on PATH.\n`,
  );
}

export function addLinkCommand(program: Command, context: Context): void {
  program
    .command('link')
    .description('install the historical names in a folder, for scripts and groff -R')
    .argument('<dir>', 'the folder; it is made if need be')
    .addOption(new Option('--dialect <name>', 'whose names').choices(['v7', 'gnu', 'utroff']).default('v7'))
    .addHelpText(
      ...examples(
        'v7refer link bin && PATH=$PWD/bin:$PATH sh old-script',
        'v7refer --strict link strict-bin    # the links keep --strict and --image',
        'v7refer link gnu-bin --dialect gnu && PATH=$PWD/gnu-bin:$PATH groff -R -ms paper.ms',
      ),
    )
    .action((directory: string, { dialect }: { dialect: Dialect }) => link(context, directory, dialect));
}
