/**
 * The machines that ran Lesk's programs. The C hardly changed, but it writes `int` and `long` as they lie
 * in memory, and its hash shifts by a negative count, which each processor takes in its own way.
 */
import { V7ReferError } from '../../base/errors.js';

export type MachineName = 'pdp11' | 'vax' | 'm68k' | 'mips' | 'sparc' | 'x86-64';
/** `installed` is /usr/lib/eign or, where there is none, V7's. */
export type StopList = 'installed' | 'v7' | 'berkeley' | 'none';
/** The numbers that are keys. */
export type Years = '1900-1999' | '1000-2099';

export interface Machine {
  readonly name: MachineName;
  readonly title: string;
  readonly intBytes: 2 | 4;
  readonly longBytes: 4 | 8;
  /** `pdp` is low byte first in a word, and high word first in a long. */
  readonly order: 'pdp' | 'little' | 'big';
  /** A negative count shifts right, or left by the count modulo this. */
  readonly negativeShift: 'right' | 32 | 64;
  /** What its system's mkey did unless told otherwise. */
  readonly stopList: StopList;
  readonly years: Years;
}

export const PDP11: Machine = {
  name: 'pdp11',
  title: 'PDP-11',
  intBytes: 2,
  longBytes: 4,
  order: 'pdp',
  negativeShift: 'right',
  stopList: 'installed',
  years: '1900-1999',
};
const BSD = { intBytes: 4, longBytes: 4, stopList: 'berkeley', years: '1900-1999' } as const;
const TODAY = { intBytes: 4, longBytes: 8, stopList: 'none', years: '1000-2099' } as const;

export const MACHINES: readonly Machine[] = [
  PDP11,
  { name: 'vax', title: 'VAX', ...BSD, order: 'little', negativeShift: 'right' },
  { name: 'm68k', title: '68000', ...BSD, order: 'big', negativeShift: 64 },
  { name: 'mips', title: 'MIPS', ...BSD, order: 'little', negativeShift: 32 },
  { name: 'sparc', title: 'SPARC', ...BSD, order: 'big', negativeShift: 32, years: '1000-2099' },
  { name: 'x86-64', title: 'x86-64', ...TODAY, order: 'little', negativeShift: 32 },
];

const OTHER_NAMES = new Map<string, MachineName>([
  ['pdp-11', 'pdp11'],
  ['68000', 'm68k'],
  ['sun3', 'm68k'],
  ['i386', 'mips'],
  ['x86_64', 'x86-64'],
  ['amd64', 'x86-64'],
  ['heirloom', 'x86-64'],
  ['utroff', 'x86-64'],
]);

export const MACHINE_NAMES = MACHINES.map(({ name }) => name).join(', ');

export function machineNamed(name = 'pdp11'): Machine {
  const wanted = OTHER_NAMES.get(name.toLowerCase()) ?? name.toLowerCase();
  const machine = MACHINES.find((each) => each.name === wanted);
  if (machine) return machine;
  throw new V7ReferError('USAGE', `--machine: '${name}' is not one of ${MACHINE_NAMES}`);
}

/** Why the programs that write this machine's index cannot read it, if they cannot. */
export function whyOwnToolsFail({ longBytes }: Machine): string | undefined {
  if (longBytes === 4) return undefined;
  return "Utroff's and Heirloom's own hunt and refer lose its records: their inv writes each pointer as twice the offset";
}

/** `a VAX`; or, of several, `a VAX or a MIPS`. */
export function aMachine(...machines: readonly Machine[]): string {
  return machines.map(({ title }) => `${title.startsWith('x') ? 'an' : 'a'} ${title}`).join(' or ');
}
