/** What V7's kernel, as distributed, cannot do with a new file system. A kernel of one's own may do more. */
import { grouped } from '../base/phrases.js';
import {
  driveNamed,
  endOf,
  overlap,
  partitionNumbered,
  PARTITIONS,
  SWAP_PARTITION,
} from '../pdp11/drives.js';
import type { Drive, Region } from '../pdp11/drives.js';
import { layoutOf, type MkfsOptions } from './mkfs.js';

/** Where a kernel whose root is an RK05 swaps. */
const RK_SWAP_START = 4000;

function onPartitioned(region: Region): string | undefined {
  const sizes = [...PARTITIONS.values()]
    .filter(({ start }) => start === region.start)
    .map(({ blocks }) => blocks);
  if (sizes.length === 0)
    return `stock V7 has no partition that starts at block ${region.start}, so cannot mount it`;
  const swaps = overlap(region, partitionNumbered(SWAP_PARTITION));
  const room = Math.max(...sizes);
  if (region.blocks > room) {
    const rest = swaps ? ', and swaps over what follows if it boots from this pack' : '';
    return `stock V7 reaches only ${grouped(room)} of these ${grouped(region.blocks)} blocks${rest} (--blocks ${room} fits)`;
  }
  return swaps
    ? `stock V7 swaps on partition ${SWAP_PARTITION}, and will overwrite it if it boots from this pack`
    : undefined;
}

function onWhole({ name, driver }: Drive, region: Region, boots: boolean): string | undefined {
  if (!driver) {
    return `stock V7 has no driver for an ${name.toUpperCase()}: its hp driver knows only the RP04, RP05 and RP06`;
  }
  if (region.start > 0)
    return `stock V7's ${driver.name} driver has no partitions, so cannot mount a file system at block ${region.start}`;
  if (endOf(region) > driver.blocks) {
    const harm = 'files beyond that will read back short or empty';
    return `stock V7's ${driver.name} driver stops at ${grouped(driver.blocks)} blocks, and ${harm} (--blocks ${driver.blocks} fits)`;
  }
  if (!boots || name !== 'rk05' || region.blocks <= RK_SWAP_START) return undefined;
  const harm = `swaps over the files from block ${grouped(RK_SWAP_START)} on`;
  return `stock V7, booted from an RK05, ${harm} (--blocks ${RK_SWAP_START} fits)`;
}

export function stockKernelWarnings(options: MkfsOptions): string[] {
  const drive = driveNamed(options.drive);
  const boots = options.boot !== undefined;
  return layoutOf(options).flatMap(
    (region) => (drive.usrPartition ? onPartitioned(region) : onWhole(drive, region, boots)) ?? [],
  );
}
