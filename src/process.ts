/** The process: runs the command line on the host, and ends without a stack trace whatever happens. */
import { writeSync } from 'node:fs';
import { main } from './cli.js';
import { hasCode, V7ReferError } from './base/errors.js';
import { builtin } from './host/builtin.js';
import { watchInputs } from './host/inputs.js';
import { hostSystem } from './host/system.js';

/** What a command's own bundle throws, before any work is done, if the command line needs another's code. */
export const LEFT_OUT = 'left out of this bundle';

/** Returns the exit status. */
export async function runCommandLine(args: readonly string[]): Promise<number> {
  const host = hostSystem();
  watchInputs();
  try {
    const status = await main(args, host);
    host.stdout.flush();
    return status;
  } catch (error) {
    if (hasCode(error, 'CLOSED_PIPE')) return 0;
    if (error === LEFT_OUT || process.env.V7REFER_DEBUG) throw error;
    const isMemory =
      error instanceof RangeError &&
      /allocation failed|Invalid (typed array|string) length/.test(error.message);
    const cause = isMemory
      ? 'there is not enough memory for this input'
      : error instanceof V7ReferError
        ? error.message
        : `internal error (V7REFER_DEBUG=1 shows where): ${error}`;
    writeSync(2, `v7refer: ${cause}\n`);
    return 1;
  }
}

/**
 * refer and feed run much code a few thousand times, and optimizing it all costs Node 20 more than it saves.
 * Other versions of V8 lack this flag, and would say so.
 */
function optimizeLater(args: readonly string[]): void {
  if (process.versions.v8.startsWith('11.3.') && (args.includes('refer') || args.includes('feed')))
    builtin('v8').setFlagsFromString('--interrupt-budget=1000000');
}

/** All output has been written by the end. Exiting at once saves waiting for V8 to finish compiling code that will never run. */
export function start(startInFull?: () => void): void {
  const args = process.argv.slice(2);
  optimizeLater(args);
  runCommandLine(args).then(
    (status) => process.exit(status),
    (error: unknown) => {
      if (error !== LEFT_OUT || !startInFull) throw error;
      startInFull();
    },
  );
}
