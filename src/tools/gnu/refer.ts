/** GNU refer. */
import type { System } from '../../system/system.js';
import { encodeText } from '../../base/bytes.js';
import { attempt } from '../../cite/gnu/attempt.js';
import { Document } from '../../cite/gnu/document.js';
import { Session, STANDARD_INPUT } from '../../cite/gnu/session.js';
import { parseReferOptions } from './refer-flags.js';
import { GNU_STYLES } from '../../cite/gnu/commands/styles.js';
import { printVersion } from './getopt.js';

/** Runs GNU refer with the arguments that the command takes. Returns the exit status. */
export function gnuRefer(args: readonly string[], system: System): number {
  const options = parseReferOptions(args, system.files);
  if (options.version) return printVersion('refer', system);
  const session = new Session(system);
  try {
    if (options.style) {
      session.interpreter.run(GNU_STYLES[options.style], `--style ${options.style}`);
      session.accumulation = 'lasting';
    }
    for (const command of options.commands) {
      attempt(session.diagnostics, () => session.interpreter.execute(command.map(encodeText)));
    }
    for (const path of options.paths.length > 0 ? options.paths : [STANDARD_INPUT]) {
      attempt(session.diagnostics, () =>
        options.bibliography ? session.citeAll(path) : new Document(session, path, options.blocks).process(),
      );
    }
    session.printList();
    session.printer.flush();
  } finally {
    session.resolver.databases.close();
  }
  return session.diagnostics.status;
}
