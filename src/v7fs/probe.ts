/** Finds file systems, which have no magic number, by whether a superblock and a root directory make sense. */
import { V7ReferError } from '../base/errors.js';
import { BLOCK_BYTES, type BlockSource, type Disk } from '../pdp11/disk.js';
import { endOf, holds, partitionNumbered, type Region } from '../pdp11/drives.js';
import { readLong, readWord } from '../pdp11/word.js';
import { decodeSlots } from './directory.js';
import {
  CACHED_BLOCKS,
  FIRST_INODE_BLOCK,
  inodeRecord,
  MAX_BLOCKS,
  ROOT_INODE,
  SUPERBLOCK,
  superblockRecord,
  typeOf,
  type InodeFields,
} from './format.js';

/** Where V7's kernels put /usr: on an RP03, and on an RP04, RP05 or RP06. */
export const USR_STARTS = [7000, partitionNumbered(7).start];
export const USUAL_STARTS = [0, ...USR_STARTS, partitionNumbered(5).start];
const SCAN_BLOCKS = 2048;

function hasSoundSizes(superblock: Buffer, at = 0): boolean {
  const [dataStart, blocks] = [readWord(superblock, at), readLong(superblock, at + 2)];
  return dataStart > FIRST_INODE_BLOCK && blocks > dataStart && blocks <= MAX_BLOCKS;
}

function rootOf(source: BlockSource, start: number): InodeFields {
  return inodeRecord.decode(source.read(start + FIRST_INODE_BLOCK, 1), (ROOT_INODE - 1) * inodeRecord.span);
}

/** Whether a root directory that opens with `.` and `..` is where a file system at `start` would have it. */
function hasRootDirectory(source: BlockSource, start: number): boolean {
  const root = rootOf(source, start);
  if (typeOf(root) !== 'directory') return false;
  const dots = decodeSlots(source.read(start + root.addresses[0], 1)).slice(0, 2);
  return ['.', '..'].every((dot) => dots.some(({ name, inode }) => name === dot && inode === ROOT_INODE));
}

/**
 * The file system that starts at `start`. Where one is expected, either a root inode or a free list
 * will do, so that a damaged one can be checked. To be `certain`, the root directory must be sound.
 */
export function probe(source: BlockSource, start: number, certain = false): Region | undefined {
  const bytes = source.read(start + SUPERBLOCK, 1);
  if (!hasSoundSizes(bytes)) return undefined;
  const { dataStart, blocks, free } = superblockRecord.decode(bytes);
  const isData = (block: number): boolean => block >= dataStart && block < blocks;
  const root = rootOf(source, start);
  const hasRoot = typeOf(root) === 'directory' && isData(root.addresses[0]);
  const hasFreeList =
    free.count > 1 && free.count <= CACHED_BLOCKS && free.blocks.slice(0, free.count).every(isData);
  return (certain ? hasRoot && hasRootDirectory(source, start) : hasRoot || hasFreeList)
    ? { start, blocks }
    : undefined;
}

/** A usual place, outside those `found`, with a root directory but no superblock to go with it. */
export function findRuined(source: BlockSource, found: readonly Region[]): number | undefined {
  return USUAL_STARTS.find(
    (start) => !found.some((region) => holds(region, start)) && hasRootDirectory(source, start),
  );
}

/** The file systems at the places where V7's partitions start. */
export function findUsual(source: BlockSource): Region[] {
  const found: Region[] = [];
  for (const start of USUAL_STARTS) {
    if (found.some((region) => holds(region, start))) continue;
    const region = probe(source, start, start === USR_STARTS[0]);
    if (region) found.push(region);
  }
  return found;
}

/** Those at the usual places, and any others in the blocks that they leave. */
export function findAll(disk: Disk): Region[] {
  const found = findUsual(disk);
  for (let start = 0; start < disk.blocks;) {
    const inside = found.find((region) => holds(region, start));
    if (inside) {
      start = endOf(inside);
      continue;
    }
    const end = Math.min(
      start + SCAN_BLOCKS,
      ...found.map((region) => region.start).filter((at) => at > start),
    );
    const bytes = disk.read(start + SUPERBLOCK, end - start);
    let region: Region | undefined;
    for (let at = 0; start < end && !region; start++, at += BLOCK_BYTES) {
      if (hasSoundSizes(bytes, at)) region = probe(disk, start, true);
    }
    if (region) found.push(region);
  }
  return found.sort((one, other) => one.start - other.start);
}

/** V6 keeps its sizes in words, and has 32-byte inodes, of which the first is the root. */
function isV6(source: BlockSource, start: number): boolean {
  const bytes = source.read(start + SUPERBLOCK, 2);
  const [inodeBlocks, blocks, freeCount] = [0, 2, 4].map((at) => readWord(bytes, at));
  const isDirectory = (readWord(bytes, BLOCK_BYTES) & 0o160000) === 0o140000;
  return inodeBlocks > 0 && blocks > inodeBlocks + 2 && freeCount <= 100 && isDirectory;
}

/** V7 as a machine of another byte order writes it: the root's mode is there, but the sizes are not ours. */
function otherOrder(source: BlockSource, start: number): string | undefined {
  const bytes = source.read(start + SUPERBLOCK, 2);
  const modeAt = BLOCK_BYTES + (ROOT_INODE - 1) * inodeRecord.span;
  const fits = (mode: number, dataStart: number, sizes: number[]): boolean =>
    typeOf({ mode }) === 'directory' &&
    sizes.some((blocks) => dataStart > FIRST_INODE_BLOCK && blocks > dataStart && blocks <= MAX_BLOCKS);
  if (fits(bytes.readUInt16BE(modeAt), bytes.readUInt16BE(0), [bytes.readInt32BE(2), bytes.readInt32BE(4)])) {
    return 'is byte-swapped: if it came from a PDP-11, `dd conv=swab` puts it right';
  }
  if (fits(bytes.readUInt16LE(modeAt), bytes.readUInt16LE(0), [bytes.readInt32LE(2), bytes.readInt32LE(4)])) {
    return "has the byte order of a VAX or a PC, not a PDP-11's";
  }
  return undefined;
}

function isTape(source: BlockSource): boolean {
  const length = source.read(0, 1).readUInt32LE(0);
  if (length === 0 || length > 0xffff) return false;
  const trailerAt = 4 + length + (length & 1);
  return source.read(Math.floor(trailerAt / BLOCK_BYTES), 2).readUInt32LE(trailerAt % BLOCK_BYTES) === length;
}

/** Says what is at `start`, where no file system was found. */
export function notAFileSystem(disk: Disk, start: number): V7ReferError {
  const describe = (): string => {
    if (disk.blocks === 0) return 'is empty, not a V7 disk image';
    if (isV6(disk, start)) return 'holds a Sixth Edition (V6) file system, not a V7 one';
    const order = otherOrder(disk, start);
    if (order) return `holds a file system that ${order}`;
    if (hasRootDirectory(disk, start)) {
      return `the superblock of the file system at block ${start} is ruined; --partition or --offset reaches any other`;
    }
    if (start > 0) return `has no V7 file system at block ${start}; \`v7refer fs info\` lists those it has`;
    if (isTape(disk)) return 'is a SIMH tape, not a disk image: see `v7refer tape`';
    const [other] = findAll(disk);
    if (other) return `has no V7 file system at block 0, but has one further on: use --offset ${other.start}`;
    return 'is not a V7 disk image: no file system was found in it';
  };
  return new V7ReferError('BAD_IMAGE', `${disk.name}: ${describe()}`);
}
