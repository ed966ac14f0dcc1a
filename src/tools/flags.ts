/** Arguments as V7's programs read them: flags come first, one to an argument, and the first other word ends them. */
import { V7ReferError } from '../base/errors.js';
import { toInt } from '../pdp11/word.js';
import type { Run } from '../system/run.js';

export interface Flag {
  /** What follows the flag's letter in the same argument. */
  readonly attached: string;
  /** The attached number. */
  number(): number;
  /** Takes the flag's value from the next argument. */
  value(): string;
}

/** C's atoi on a PDP-11: the leading digits, in 16 bits. */
export function atoi(text: string): number {
  const [, sign, digits] = /^[ \t]*([-+]?)(\d*)/.exec(text) ?? [];
  const magnitude = [...digits].reduce((sum, digit) => toInt(sum * 10 + Number(digit)), 0);
  return toInt(sign === '-' ? -magnitude : magnitude);
}

export function numberOf(run: Run, flag: string, text: string): number {
  if (run.keeps('flag-values')) return atoi(text);
  if (!/^\d{0,9}$/.test(text)) throw new V7ReferError('USAGE', `${flag}: '${text}' is not a whole number`);
  return Number(text);
}

/** Calls the handler for each flag's letter, and returns the arguments after the flags. */
export function readFlags(
  run: Run,
  args: readonly string[],
  handlers: Readonly<Record<string, (flag: Flag) => unknown>>,
  adviceOn: (flag: string) => string = () => 'see --help',
): string[] {
  const rest = [...args];
  while (rest[0]?.startsWith('-') && (rest[0] !== '-' || run.keeps('flag-values'))) {
    const argument = rest.shift() ?? '';
    if (argument === '--' && run.mends('flag-values')) break;
    const [name, attached] = [argument.slice(0, 2), argument.slice(2)];
    const value = (): string => {
      const next =
        attached !== '' && argument !== '-iu' && run.mends('flag-values') ? attached : rest.shift();
      if (next === undefined) throw new V7ReferError('USAGE', `${argument} needs a value after it`);
      return next;
    };
    const handler = handlers[argument[1]];
    if (handler) handler({ attached, number: () => numberOf(run, name, attached), value });
    else run.advise(`${argument} is not a flag of this program, and is ignored; ${adviceOn(argument)}`);
  }
  return rest;
}

/** Options that are still being filled in. */
export type Draft<Options> = { -readonly [Name in keyof Options]: Options[Name] };
