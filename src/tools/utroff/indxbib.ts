/** indxbib: `mkey FILE... | inv FILE`, which is pubindex with the habits of Utroff's two programs. */
import type { MachineName } from '../../index/lesk/machines.js';
import { Run } from '../../system/run.js';
import type { System } from '../../system/system.js';
import { readFlags, type Draft } from '../flags.js';
import { wordFlags } from '../v7/key-flags.js';
import { indexBibliographies, type PubindexOptions } from '../v7/pubindex.js';

/** inv's own default. */
const SLOTS = 256;

export type UtroffIndxbibOptions = Omit<PubindexOptions, 'strict'>;

/** Indexes bibliographies as Utroff does on x86-64, unless another `machine` is named. Returns the exit status. */
export function utroffIndxbib(system: System, options: UtroffIndxbibOptions): number {
  return indexBibliographies(new Run(system, 'utroff indxbib'), {
    ...options,
    machine: options.machine ?? 'utroff',
    slots: options.slots ?? SLOTS,
  });
}

export function utroffIndxbibCommand(system: System, args: readonly string[], machine?: MachineName): number {
  const options: Draft<UtroffIndxbibOptions> = { files: [], machine };
  options.files = readFlags(new Run(system, 'utroff indxbib'), args, {
    ...wordFlags(options),
    h: (flag) => (options.slots = flag.number()),
    o: (flag) => (options.index = flag.value()),
  });
  return utroffIndxbib(system, options);
}
