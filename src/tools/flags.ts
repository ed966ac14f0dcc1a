/** Arguments as V7's programs read them: flags come first, one to an argument, and the first other word ends them. */
import { V7ReferError } from '../base/errors.js';
import { atoi } from '../pdp11/word.js';
import type { Run } from '../system/run.js';
import type { Files } from '../system/system.js';

export interface Flag {
  /** What follows the flag's letter in the same argument. */
  readonly attached: string;
  /** The attached number. */
  number(): number;
  /** Takes the flag's value from the next argument. */
  value(): string;
  /** What is attached or, if nothing is, the next argument if that is a detached value of this form. */
  optional(form: RegExp): string;
}

/** The values that manuals print apart from their flags, though the originals take them only attached. */
export const DETACHED = {
  number: /^\d+$/,
  field: /^[A-Za-z]$/,
  fields: /^[A-Z]+$/,
  lengths: /^(\d+|\d*,\d+)$/,
  order: /^([A-Z.](\+|\d*))+$/,
  annotation: /^[A-Z]\.[A-Z]\w*$/,
};

/** Takes the first of `rest` if it has this form and no file has its name. */
export function takeDetached(files: Files, rest: string[], form: RegExp): string {
  return form.test(rest[0] ?? '') && !files.stat(rest[0]) ? (rest.shift() ?? '') : '';
}

export function numberOf(run: Run, flag: string, text: string): number {
  if (run.keeps('flag-values')) return atoi(text);
  if (!/^\d{0,9}$/.test(text)) throw new V7ReferError('USAGE', `${flag}: '${text}' is not a whole number`);
  return Number(text);
}

/** Calls the handler for each flag's letter or long name, and returns the arguments after the flags. */
export function readFlags(
  run: Run,
  args: readonly string[],
  handlers: Readonly<Record<string, (flag: Flag) => unknown>>,
  adviceOn: (flag: string) => string = () => 'see --help',
): string[] {
  // A long flag is none of the originals', and may stand anywhere.
  const isLong = (argument: string): boolean => argument.startsWith('--') && argument in handlers;
  const rest = [...args.filter(isLong), ...args.filter((argument) => !isLong(argument))];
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
    const handler = handlers[argument] ?? handlers[argument[1]];
    const optional = (form: RegExp): string =>
      attached || run.keeps('flag-values') ? attached : takeDetached(run.system.files, rest, form);
    if (handler) handler({ attached, optional, number: () => numberOf(run, name, attached), value });
    else run.advise(`${argument} is not a flag of this program, and is ignored; ${adviceOn(argument)}`);
  }
  return rest;
}

/** Options that are still being filled in. */
export type Draft<Options> = { -readonly [Name in keyof Options]: Options[Name] };
