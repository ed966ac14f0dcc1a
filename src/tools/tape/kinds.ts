/** Says what a file of a tape holds, and gives the reader for it if it is an archive. */
import { counted, grouped } from '../../base/phrases.js';
import { BLOCK_BYTES, blockOf, ZERO_BLOCK, type BlockSource } from '../../pdp11/disk.js';
import { swab } from '../../pdp11/framing.js';
import { misreadIn, type TapeFile } from '../../pdp11/tape.js';
import { readWord } from '../../pdp11/word.js';
import { probe } from '../../v7fs/probe.js';
import { shortTime } from '../fs/show.js';
import { decodeDumpHeader, DUMP_MAGIC, HEADER_TYPES, type DumpHeader } from './dump-format.js';
import { readDump, type HoleAllowance } from './dump.js';
import type { Report, TapeEntry } from './entry.js';
import { decodeHeader, isSwappedHeader } from './header.js';
import { readTar } from './tar.js';
import { bytesAfterTp, readTp, tpOrderOf } from './tp.js';

/** The first three are the archives that can be read. */
export type TapeFileKind =
  | 'tar'
  | 'dump'
  | 'tp'
  | 'other-archive'
  | 'bootstrap'
  | 'program'
  | 'file-system'
  | 'label'
  | 'text'
  | 'empty'
  | 'data';

export interface Identity {
  readonly kind: TapeFileKind;
  readonly description: string;
  /** Of a dump: its first sound header. */
  readonly header?: DumpHeader;
  /** The bytes of each word must be exchanged before it is read. */
  readonly swapped?: boolean;
  readonly read?: (file: TapeFile, report: Report, holes: HoleAllowance) => Generator<TapeEntry>;
}

const TAR: Identity = { kind: 'tar', description: 'tar archive', read: readTar };

function foreign(description: string): Identity {
  return { kind: 'other-archive', description };
}

/** The label, and two maps of up to 16 blocks with their headers. */
const MAX_BLOCKS_BEFORE_ROOT = 40;

/**
 * `after` gives the blocks that follow the header. Other systems have the same header, but twice the
 * block, or numbers in one order and text, such as the root's entry for ".", in the other.
 */
function dumpIdentity(header: DumpHeader, after: (blocks: number) => Buffer): Identity {
  if (header.type === HEADER_TYPES.volume && after(1).equals(ZERO_BLOCK)) {
    const second = decodeDumpHeader(after(2), { checked: false });
    if (second?.date === header.date && second.block === header.block + 1)
      return foreign('dump with 1 KB blocks, such as 2.9BSD writes');
  }
  const early = Array.from({ length: MAX_BLOCKS_BEFORE_ROOT }, (_, at) => after(at).toString('latin1', 0, 4));
  if (early.find((start) => /^\x02\0(\.\0|\0\.)/.test(start))?.endsWith('.'))
    return foreign('dump of a big-endian 16-bit machine');
  const since = header.since === 0 ? '' : `, of changes since ${shortTime(header.since)}`;
  const volume = header.volume > 1 ? `, volume ${header.volume}` : '';
  return {
    kind: 'dump',
    description: `V7 dump of ${shortTime(header.date)}${since}${volume}`,
    header,
    read: (file, report, holes) => readDump(file, header, holes, report),
  };
}

function swapped(identity: Identity): Identity {
  return { ...identity, description: `byte-swapped ${identity.description}`, swapped: true };
}

/** The archive that has a header in this block. */
function archiveAt(data: Buffer, index: number): Identity | undefined {
  const inOrder = (order: (bytes: Buffer) => Buffer): Identity | undefined => {
    const after = (blocks: number): Buffer => order(blockOf(data, index + blocks));
    const block = after(0);
    const header = decodeDumpHeader(block);
    if (header) return dumpIdentity(header, after);
    return decodeHeader(block) && !isSwappedHeader(block) ? TAR : undefined;
  };
  const plain = inOrder((bytes) => bytes);
  const other = plain ? undefined : inOrder(swab);
  return plain ?? (other?.read ? swapped(other) : other);
}

function tpIdentity(file: TapeFile): Identity | undefined {
  const order = tpOrderOf(file);
  if (!order) return undefined;
  const after = bytesAfterTp(file.data, order);
  const rest = after > 1 << 19 ? `, and after it ${counted(after, 'byte')} of something else` : '';
  const description = `tp archive${order === 'big-endian' ? ' in big-endian order' : ''}${rest}`;
  const read: Identity['read'] = (tape, report) =>
    readTp(tape, order === 'swapped' ? 'plain' : order, report);
  return order === 'swapped' ? swapped({ kind: 'tp', description, read }) : { kind: 'tp', description, read };
}

/** Undefined unless the file is a tar, dump or tp archive. If its start is misread, a later header will do. */
export function identifyArchive(file: TapeFile): Identity | undefined {
  const { data } = file;
  let identity = archiveAt(data, 0) ?? tpIdentity(file);
  if (misreadIn(file, -1, 1))
    for (let index = 1; !identity && index * BLOCK_BYTES < data.length; index++)
      identity = archiveAt(data, index);
  const second = identity ? undefined : archiveAt(data, 1);
  return identity ?? (second?.header?.block === 1 ? second : undefined);
}

/** What files that start with these bytes are. */
const SIGNATURES: readonly (readonly [RegExp, TapeFileKind, string])[] = [
  [/^(\x65\xff|\x6d\xff|!<arch>\n)/, 'other-archive', 'ar archive'],
  [/^(\xc7\x71|\x71\xc7|07070[127])/, 'other-archive', 'cpio archive'],
  [/^\x1f[\x1e\x8b\x9d]/, 'other-archive', 'compressed data'],
  [/^(VOL|HDR|EOF|EOV)[1-9][ -~]{76}/, 'label', 'ANSI tape label'],
];

/** The dumps of 32-bit machines have wider fields, which move the magic number. 4.2BSD added one to it. */
function isWideDump(data: Buffer): boolean {
  const magics = data.length < BLOCK_BYTES ? [] : [data.readUInt32LE(24), data.readUInt32BE(24)];
  return magics.some((magic) => magic === DUMP_MAGIC || magic === DUMP_MAGIC + 1);
}

const RADIX_50 = ' ABCDEFGHIJKLMNOPQRSTUVWXYZ$.%0123456789';
const DOS_LABEL_BYTES = 14;

/** DEC's systems put before each file a record of 14 bytes, which starts with its name, three letters a word. */
function dosIdentity({ data, records }: TapeFile): Identity | undefined {
  if (records < 2 || data.length % BLOCK_BYTES !== DOS_LABEL_BYTES) return undefined;
  const letters = (word: number): string =>
    [1600, 40, 1].map((unit) => RADIX_50[Math.floor(word / unit) % 40]).join('');
  const words = [0, 2, 4].map((at) => readWord(data, at));
  const name = `${letters(words[0])}${letters(words[1])}.${letters(words[2])}`.replace(/ +(?=\.|$)/g, '');
  const isLabel =
    words.every((word) => word < 40 ** 3) && /^[\w$]+\.\w*$/.test(name) && readWord(data, 8) < 0o400;
  return isLabel ? foreign(`DOS-11 file ${name}`) : undefined;
}

/** An a.out header gives the sizes of the text and data that follow it. The ROM loads only one block. */
function programIdentity(data: Buffer): Identity | undefined {
  const [magic, text, initialised] = [0, 2, 4].map((at) => readWord(data, at));
  const bytes = 16 + text + initialised;
  if (![0o405, 0o407, 0o410, 0o411].includes(magic) || bytes > data.length) return undefined;
  if (
    bytes <= BLOCK_BYTES &&
    magic === 0o407 &&
    text > 0 &&
    readWord(data, 14) === 1 &&
    readWord(data, 6) === 0
  )
    return { kind: 'bootstrap', description: 'PDP-11 bootstrap (a.out)' };
  return { kind: 'program', description: 'PDP-11 program (a.out)' };
}

function fileSystemIdentity(data: Buffer): Identity | undefined {
  const source: BlockSource = {
    read: (block, count) => Buffer.concat([data.subarray(block * BLOCK_BYTES)], count * BLOCK_BYTES),
  };
  const found = data.length > 2 * BLOCK_BYTES ? probe(source, 0, true) : undefined;
  return found && { kind: 'file-system', description: `V7 file system of ${grouped(found.blocks)} blocks` };
}

/** Text may end in the leavings of a buffer, which fill its last block. */
function isText(data: Buffer): boolean {
  const isBinary = (byte: number): boolean =>
    byte < 7 || (byte > 13 && byte < 32 && byte !== 27) || byte === 127;
  const end = data.findIndex(isBinary);
  if (end < 0) return true;
  return data.subarray(end).every((byte) => byte === 0) || (end >= 128 && data.length - end <= BLOCK_BYTES);
}

export function identify(file: TapeFile): Identity {
  const { data } = file;
  const known =
    identifyArchive(file) ?? fileSystemIdentity(data) ?? programIdentity(data) ?? dosIdentity(file);
  if (known) return known;
  if (data.every((byte) => byte === 0)) {
    if (data.length >= 2 * BLOCK_BYTES && !file.misread)
      return { ...TAR, description: 'zeros: an empty tar archive' };
    return { kind: 'empty', description: data.length > 0 ? 'zeros' : 'empty' };
  }
  if (isWideDump(data)) return foreign('dump of a 32-bit system, such as 32V or 4BSD');
  const head = data.toString('latin1', 0, 80);
  const [, kind, description] = SIGNATURES.find(([signature]) => signature.test(head)) ?? [];
  if (kind && description) return { kind, description };
  return isText(data)
    ? { kind: 'text', description: 'text' }
    : { kind: 'data', description: 'data of no known kind' };
}
