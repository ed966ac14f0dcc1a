/** GNU refer. */
import { encodeText } from '../../base/bytes.js';
import { GNU_STYLES } from '../../cite/gnu/commands/styles.js';
import { Document } from '../../cite/gnu/document.js';
import { Session, STANDARD_INPUT } from '../../cite/gnu/session.js';
import { gnuCatalog } from '../../strict/gnu-database.js';
import { Run, type Mode } from '../../system/run.js';
import { using, type System } from '../../system/system.js';
import { printVersion } from './getopt.js';
import { parseReferOptions } from './refer-flags.js';

/** Runs GNU refer with the arguments that the command takes. Returns the exit status. */
export function gnuRefer(args: readonly string[], system: System, mode: Mode = {}): number {
  const options = parseReferOptions(args, system.files);
  if (options.version) return printVersion('refer', system);
  const run = new Run(system, 'gnu refer', mode);
  const catalog = gnuCatalog(run);
  const session = new Session(run, catalog);
  using(catalog, () => {
    if (options.style) {
      session.interpreter.run(GNU_STYLES[options.style], `--style ${options.style}`);
      session.accumulation = 'lasting';
    }
    for (const command of options.commands) {
      run.diagnostics.attempt(() => session.interpreter.execute(command.map(encodeText)));
    }
    for (const path of options.paths.length > 0 ? options.paths : [STANDARD_INPUT]) {
      run.diagnostics.attempt(() =>
        options.bibliography ? session.citeAll(path) : new Document(session, path, options.blocks).process(),
      );
    }
    session.printList();
    session.printer.flush();
  });
  return session.diagnostics.status;
}
