/** A GNU tool is called with a system and its options, or with its arguments as the command takes them. */
import { VERSION } from '../../base/version.js';
import { Run, type Mode } from '../../system/run.js';
import type { System } from '../../system/system.js';
import { readFlags, usageError, type Flag, type Handlers } from '../flags.js';

/** Each form returns the exit status. */
export interface GnuTool<Options> {
  (system: System, options: Options): number;
  (args: readonly string[], system: System, mode?: Mode): number;
}

/** Makes options of a command line. `read` calls the handlers of the flags, and returns the operands. */
export type OptionReader<Options> = (read: (handlers: Handlers) => string[]) => Options;

export function gnuTool<Options extends object>(
  name: string,
  optionsOf: OptionReader<Options>,
  work: (system: System, options: Options) => number,
): GnuTool<Options> {
  function command(args: readonly string[], system: System, mode: Mode = {}): number {
    // Of the originals, only refer stops reading flags at the first operand.
    const run = new Run(system, `gnu ${name}`, name === 'refer' ? mode : {});
    let wantsVersion = false;
    const v = (): unknown => (wantsVersion = true);
    const options = optionsOf((handlers) => readFlags(run, args, { ...handlers, v, '--version': v }));
    if (!wantsVersion) return work(system, { ...options, ...mode });
    system.stdout.write(`${name} (v7refer, GNU dialect) version ${VERSION}\n`);
    return 0;
  }
  return (first: System | readonly string[], second: Options | System, mode?: Mode) =>
    'files' in first ? work(first, (second ?? {}) as Options) : command(first, second as System, mode);
}

/** The value of a flag that needs a number. */
export function numberAfter(flag: Flag): number {
  const value = flag.value();
  if (/^\d+$/.test(value)) return Number(value);
  throw usageError(`${flag.name} needs a number, not '${value}'`);
}

/** `value`, which is the option for `flag`, if it is a whole number in this range. */
export function inRange(flag: string, value: number, least: number, most = 2 ** 30): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw usageError(`${flag} needs a number from ${least} to ${most}, not '${value}'`);
}
