/** Reads the tar archives on a tape: V7's, and those of the tars that came after it. */
import { V7ReferError } from '../../base/errors.js';
import { decodeTape, type TapeFile } from '../../pdp11/tape.js';
import { BLOCK_BYTES, decodeHeader, roundUp, textOf, type Header } from './header.js';

/** An entry of an archive. Its path is as the tape has it, and so may be absolute or hold `..`. */
export interface TapeEntry {
  readonly path: string;
  /** V7 writes only files and (hard) links. */
  readonly kind: 'file' | 'link' | 'directory' | 'symlink' | 'other';
  /** Empty unless the entry is a file. */
  readonly data: Buffer;
  readonly mode: number;
  readonly uid: number;
  readonly gid: number;
  /** Seconds since 1970. */
  readonly mtime: number;
  /** What a link or a symlink names. */
  readonly linkTo?: string;
}

export interface ReadTapeOptions {
  /** What messages call the tape. */
  readonly name?: string;
  /** Read only this file of the tape, counted from 0. The default is every file that is a tar archive. */
  readonly file?: number;
  /** Told the number of each file that is passed over because it is no tar archive. */
  readonly onSkip?: (file: number) => void;
}

const KINDS: Readonly<Record<string, TapeEntry['kind']>> = {
  '': 'file',
  '0': 'file',
  '7': 'file',
  '1': 'link',
  '2': 'symlink',
  '5': 'directory',
};

/** Types of GNU and POSIX header whose data says more about the entries that follow. */
const EXTENSION = /^[LKxg]$/;
const MAX_EXTENSION_BYTES = 1 << 16;

type LongNames = Partial<Pick<Header, 'path' | 'target'>>;

function longNames(type: string, data: Buffer): LongNames {
  const text = textOf(data.subarray(0, MAX_EXTENSION_BYTES));
  if (type === 'L') return { path: text };
  if (type === 'K') return { target: text };
  const pairs = type === 'x' ? [...text.matchAll(/^\d+ (path|linkpath)=(.*)$/gm)] : [];
  return Object.fromEntries(pairs.map(([, key, value]) => [key === 'path' ? 'path' : 'target', value]));
}

function entryOf(header: Header, long: LongNames, data: Buffer): TapeEntry {
  const { mode, uid, gid, mtime, type, magic, prefix } = header;
  const path = long.path ?? (magic === 'ustar' && prefix ? `${prefix}/${header.path}` : header.path);
  const kind = KINDS[type] === 'file' && path.endsWith('/') ? 'directory' : (KINDS[type] ?? 'other');
  const link = kind === 'link' || kind === 'symlink' ? { linkTo: long.target ?? header.target } : {};
  return { path, kind, data, mode: mode & 0o7777, uid: uid || 0, gid: gid || 0, mtime, ...link };
}

function isEnd(block: Buffer): boolean {
  return block.length === BLOCK_BYTES && block.every((byte) => byte === 0);
}

/** The entries of one archive. `place` starts each message. */
export function* readArchive({ data, damage }: TapeFile, place: string): Generator<TapeEntry> {
  const damaged = (cause: string): V7ReferError => new V7ReferError('BAD_TAPE', `${place}: ${cause}`);
  let long: LongNames = {};
  for (let at = 0; ;) {
    const block = data.subarray(at, at + BLOCK_BYTES);
    if (isEnd(block)) return;
    if (block.length < BLOCK_BYTES) throw damaged(damage ?? 'the archive stops before its end block');
    const header = decodeHeader(block);
    if (!header) throw damaged(`block ${at / BLOCK_BYTES}: expected a tar header, saw a damaged one or none`);
    // V7 gives a link the size of its file, but no data.
    const size = /^[1-6]$/.test(header.type) ? 0 : header.size;
    const contents = data.subarray(at + BLOCK_BYTES, at + BLOCK_BYTES + size);
    if (contents.length < size) {
      throw damaged(
        damage ?? `${header.path} has ${size} bytes, but the archive stops after ${contents.length}`,
      );
    }
    at += BLOCK_BYTES + roundUp(size, BLOCK_BYTES);
    if (EXTENSION.test(header.type)) long = { ...long, ...longNames(header.type, contents) };
    else {
      yield entryOf(header, long, contents);
      long = {};
    }
  }
}

function isArchive(data: Buffer): boolean {
  const first = data.subarray(0, BLOCK_BYTES);
  return (
    decodeHeader(first) !== undefined || (isEnd(first) && isEnd(data.subarray(BLOCK_BYTES, 2 * BLOCK_BYTES)))
  );
}

/**
 * The entries on a SIMH .tap file, or in a bare tar archive. At damage it throws BAD_TAPE,
 * having first given every entry that comes before.
 */
export function* readTape(tape: Uint8Array, options: ReadTapeOptions = {}): Generator<TapeEntry> {
  const { name = 'tape', file: wanted, onSkip } = options;
  const bad = (cause: string): V7ReferError => new V7ReferError('BAD_TAPE', `${name}: ${cause}`);
  const bytes = Buffer.from(tape.buffer, tape.byteOffset, tape.length);
  const bare = decodeHeader(bytes.subarray(0, BLOCK_BYTES)) !== undefined;
  let [count, records, archives] = [0, 0, 0];
  const files: Iterable<TapeFile> = bare ? [{ data: bytes, records: 1 }] : decodeTape(bytes);
  for (const file of files) {
    const number = count++;
    records += file.records;
    if (file.damage && records === 0) throw bad(`not a SIMH tape or a tar archive (${file.damage})`);
    if ((wanted ?? number) === number && isArchive(file.data)) {
      archives++;
      yield* readArchive(file, number === 0 ? name : `${name}, file ${number}`);
    } else if (wanted === number) throw bad(file.damage ?? `file ${number} is not a tar archive`);
    else if (wanted === undefined && file.records > 0) onSkip?.(number);
    if (file.damage) throw bad(file.damage);
    if (wanted === number) return;
  }
  if (records === 0) throw bad('the tape is blank, or this is no SIMH tape');
  if (wanted !== undefined) throw bad(`no file ${wanted}: the last is file ${count - 1}`);
  if (archives === 0) throw bad('no file on the tape is a tar archive');
}
