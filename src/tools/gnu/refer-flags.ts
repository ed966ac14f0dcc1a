/** refer's command line. Nearly every option is short for commands. */
import { GNU_STYLES, type GnuStyle } from '../../cite/gnu/commands/styles.js';
import type { Files } from '../../system/system.js';
import { DETACHED, takeDetached } from '../flags.js';
import { usageError } from './getopt.js';

type Commands = string[][];

export interface ReferOptions {
  style?: GnuStyle;
  /** They run after those of the style. */
  readonly commands: Commands;
  paths: readonly string[];
  /** Whether the files are bibliographies to print, rather than documents. */
  bibliography: boolean;
  /** Whether .R1 and .R2 are obeyed. */
  blocks: boolean;
  version: boolean;
}

const SWITCHES: Readonly<Record<string, Commands>> = {
  b: [['no-label-in-text'], ['no-label-in-reference']],
  C: [['compatible']],
  e: [['accumulate']],
  n: [['no-default-database']],
  P: [['move-punctuation']],
  S: [
    ['label', "(A.n|Q) ', ' (D.y|D)"],
    ['bracket-label', ' (', ')', '; '],
  ],
};

/** What a value may be, how to say so, and what the next argument must look like to be taken for it. */
type Value = readonly [form: RegExp, expected: string, detached: RegExp];

const COUNT: Value = [/^(\d*)$/, 'a number', DETACHED.number];
const NUMBER: Value = [/^(\d{1,9})$/, 'a number', DETACHED.number];
const FIELD: Value = [/^([A-Za-z])?$/, 'a field letter', DETACHED.field];
const FIELDS: Value = [/^([A-Za-z]*)$/, 'field letters', DETACHED.fields];
const ANNOTATION: Value = [/^(?:([A-Za-z])\.(.+))?$/, 'a field and a macro, as in X.AP', DETACHED.annotation];
const LENGTHS: Value = [/^(\d{0,9})(?:,(\d{0,9}))?$/, 'lengths, as in 3,2', DETACHED.lengths];
const ORDER: Value = [/^(.+)?$/, 'an order', DETACHED.order];

/** The groups of a value's form are the arguments for making its commands. */
const VALUED: Readonly<Record<string, readonly [Value, (...parts: string[]) => Commands]>> = {
  a: [COUNT, (n) => [['reverse', `A${n}`]]],
  B: [ANNOTATION, (field = 'X', macro = 'AP') => [['annotate', field, macro], ...SWITCHES.b]],
  c: [FIELDS, (fields) => [['capitalize', fields]]],
  f: [NUMBER, (n) => [['label', `%${n}`]]],
  i: [FIELDS, (fields) => [['search-ignore', fields]]],
  k: [FIELD, (field = 'L') => [['label', `${field}~%a`]]],
  l: [LENGTHS, (name, year = '') => [['label', `A.n${name && `+${name}`}D.y${year && `-${year}`}%a`]]],
  s: [ORDER, (order = 'AD') => [['sort', order]]],
  t: [NUMBER, (n) => [['search-truncate', n]]],
};

function styleNamed(name: string | undefined): GnuStyle {
  if (name !== undefined && Object.hasOwn(GNU_STYLES, name)) return name as GnuStyle;
  throw usageError(`--style needs one of ${Object.keys(GNU_STYLES).join(', ')}`);
}

/** Reads one argument of joined flags. It may take a value from the front of `rest`. */
function readFlags(arg: string, rest: string[], options: ReferOptions, files: Files): void {
  for (let at = 1; at < arg.length; at++) {
    const flag = arg[at];
    if (flag === 'R') options.blocks = false;
    else if (flag === 'v') options.version = true;
    else if (flag in SWITCHES) options.commands.push(...SWITCHES[flag]);
    else if (flag === 'p') {
      const path = arg.slice(at + 1) || rest.shift();
      if (path === undefined) throw usageError('-p needs a database');
      return void options.commands.push(['database', path]);
    } else if (flag in VALUED) {
      const [[form, expected, detached], commands] = VALUED[flag];
      // -k takes one letter, and more flags may follow it.
      let value = arg.slice(at + 1, flag === 'k' ? at + 2 : undefined);
      at += value.length;
      value ||= takeDetached(files, rest, detached);
      const parts = form.exec(value);
      if (!parts) throw usageError(`-${flag} needs ${expected}${value && `, not '${value}'`}`);
      options.commands.push(...commands(...parts.slice(1)));
      options.bibliography ||= flag === 'B';
    } else throw usageError(`unknown option -${flag}`);
  }
}

/** Options end at the first file name. `files` tells a detached value from a file with such a name. */
export function parseReferOptions(args: readonly string[], files: Files): ReferOptions {
  const options: ReferOptions = {
    commands: [],
    paths: [],
    bibliography: false,
    blocks: true,
    version: false,
  };
  const rest = [...args];
  while (/^-./.test(rest[0] ?? '')) {
    const arg = rest.shift() ?? '';
    if (arg === '--') break;
    if (arg === '--version') options.version = true;
    else if (arg === '--unicode') options.commands.push(['unicode']);
    else if (arg === '--style') options.style = styleNamed(rest.shift());
    else if (arg.startsWith('--style=')) options.style = styleNamed(arg.slice('--style='.length));
    else if (arg.startsWith('--')) throw usageError(`unknown option ${arg}`);
    else readFlags(arg, rest, options, files);
  }
  return { ...options, paths: rest };
}
