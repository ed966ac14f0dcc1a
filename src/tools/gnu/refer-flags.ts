/** refer's command line. Nearly every option is short for commands. */
import type { ClassicOptions } from '../classic-flags.js';
import { DETACHED, usageError, type Draft, type Handlers } from '../flags.js';
import type { OptionReader } from './tool.js';

type Commands = readonly (readonly string[])[];

export interface GnuReferOptions extends ClassicOptions {
  /** --style: author-date, numeric or alpha; or a CSL style, by its file or its name. */
  readonly style?: string;
  /** As between .R1 and .R2, but split into words. They run after the style and the other options. */
  readonly commands?: Commands;
  /** -B: the documents are bibliographies, and all their records are printed. */
  readonly bibliography?: boolean;
  /** -R makes this false: whether .R1 and .R2 are obeyed. */
  readonly blocks?: boolean;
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

export const optionsOf: OptionReader<GnuReferOptions> = (read) => {
  const commands: Commands[number][] = [];
  const options: Draft<GnuReferOptions> = { commands };
  const handlers: Draft<Handlers> = {
    p: (flag) => commands.push(['database', flag.value()]),
    R: () => (options.blocks = false),
    '--style': (flag) => (options.style = flag.value()),
    '--unicode': () => commands.push(['unicode']),
  };
  for (const [letter, made] of Object.entries(SWITCHES)) handlers[letter] = () => commands.push(...made);
  for (const [letter, [[form, expected, detached], make]] of Object.entries(VALUED)) {
    handlers[letter] = (flag) => {
      // -k takes one letter, and more flags may follow it.
      const value = flag.optional(detached, letter === 'k' ? 1 : undefined);
      const parts = form.exec(value);
      if (!parts) throw usageError(`${flag.name} needs ${expected}${value && `, not '${value}'`}`);
      commands.push(...make(...parts.slice(1)));
      options.bibliography ||= letter === 'B';
    };
  }
  options.documents = read(handlers);
  return options;
};

/** The commands for the options that all three refers have, and then those given as commands. */
export function commandsFor(options: GnuReferOptions): Commands {
  const { databases = [], commands = [], reverse, capitals, sort, labels, bare } = options;
  const valued = (letter: string, ...parts: (string | number | undefined)[]): Commands =>
    VALUED[letter][1](...parts.map((part) => (part && part !== Infinity ? String(part) : '')));
  return [
    databases.map((name) => ['database', name]),
    options.defaultDatabase === false && SWITCHES.n,
    options.collect && SWITCHES.e,
    sort && valued('s', sort),
    reverse && valued('a', reverse),
    capitals && valued('c', capitals),
    labels && (labels.field ? valued('k', labels.field) : valued('l', labels.nameLength, labels.dateLength)),
    bare && (bare === 'all' ? SWITCHES.b : [['no-label-in-text']]),
    options.bibliography && VALUED.B[1](),
    commands,
  ].flatMap((made) => made || []);
}
