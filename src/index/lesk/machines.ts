/**
 * The machines that ran Lesk's programs. The C hardly changed, but it writes `int` and `long` as they lie
 * in memory, and its hash shifts by a negative count, which each processor and compiler takes in its own way.
 */
import { V7ReferError } from '../../base/errors.js';

export type MachineName = 'pdp11' | 'vax' | 'm68k' | 'mips' | 'sparc' | 'utroff' | 'utroff-O0' | 'heirloom';
/** `installed` is /usr/lib/eign or, where there is none, V7's. */
export type StopList = 'installed' | 'v7' | 'berkeley' | 'none';
/** The numbers that are keys. */
export type Years = '1900-1999' | '1000-2099';

export interface Machine {
  readonly name: MachineName;
  /** As a sentence names it. */
  readonly title: string;
  readonly intBytes: 2 | 4;
  readonly longBytes: 4 | 8;
  /** Those of a wide posting. */
  readonly postingBytes: 4 | 8;
  /** `pdp` is low byte first in a word, and high word first in a long. */
  readonly order: 'pdp' | 'little' | 'big';
  /** A negative count shifts right, or left by the count modulo this. */
  readonly negativeShift: 'right' | 4 | 32 | 64;
  /** Heirloom has put a pair of brackets in the hash, so that it adds c·n + (c << k), not (c·n + c) << k. */
  readonly shiftsByteOnly?: true;
  /** What its system's mkey did unless told otherwise. */
  readonly stopList: StopList;
  readonly years: Years;
}

export const PDP11: Machine = {
  name: 'pdp11',
  title: 'a PDP-11',
  intBytes: 2,
  longBytes: 4,
  postingBytes: 4,
  order: 'pdp',
  negativeShift: 'right',
  stopList: 'installed',
  years: '1900-1999',
};
const BSD = { ...PDP11, intBytes: 4, stopList: 'berkeley' } as const;
const X86_64 = { ...BSD, longBytes: 8, order: 'little', stopList: 'none', years: '1000-2099' } as const;

export const MACHINES: readonly Machine[] = [
  PDP11,
  { ...BSD, name: 'vax', title: 'a VAX', order: 'little' },
  { ...BSD, name: 'm68k', title: 'a 68000', order: 'big', negativeShift: 64 },
  { ...BSD, name: 'mips', title: 'a MIPS', order: 'little', negativeShift: 32 },
  { ...BSD, name: 'sparc', title: 'a SPARC', order: 'big', negativeShift: 32, years: '1000-2099' },
  // C leaves a negative count undefined, so an optimiser may take n % 4 for n & 3.
  { ...X86_64, name: 'utroff', title: 'Utroff on x86-64', negativeShift: 4 },
  { ...X86_64, name: 'utroff-O0', title: 'unoptimised Utroff', negativeShift: 32 },
  {
    ...X86_64,
    name: 'heirloom',
    title: 'Heirloom on x86-64',
    postingBytes: 8,
    negativeShift: 4,
    shiftsByteOnly: true,
  },
];

const OTHER_NAMES = new Map<string, MachineName>([
  ['pdp-11', 'pdp11'],
  ['68000', 'm68k'],
  ['sun3', 'm68k'],
  ['x86-64', 'utroff'],
]);

export const MACHINE_NAMES = MACHINES.map(({ name }) => name).join(', ');

export function machineNamed(name = 'pdp11'): Machine {
  const wanted = OTHER_NAMES.get(name.toLowerCase()) ?? name.toLowerCase();
  const machine = MACHINES.find((each) => each.name.toLowerCase() === wanted);
  if (machine) return machine;
  throw new V7ReferError('USAGE', `--machine: '${name}' is not one of ${MACHINE_NAMES}`);
}

/** Why the programs that write this machine's index cannot read it, if they cannot. */
export function whyOwnToolsFail({ longBytes, postingBytes }: Machine): string | undefined {
  if (longBytes === postingBytes) return undefined;
  return "Utroff's own hunt and refer lose its records, since their inv writes each pointer as twice the offset";
}

/** `a VAX`; or, of several, `a VAX or a MIPS`. */
export function aMachine(...machines: readonly Machine[]): string {
  return machines.map(({ title }) => title).join(' or ');
}
