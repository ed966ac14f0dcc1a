/** A large file, read a piece at a time through one buffer, which stays in the processor's cache. */
import { BACKSLASH, CR, LF } from '../base/ascii.js';
import type { OpenFile } from '../system/system.js';
import { detectEncoding, HEAD_BYTES } from './encoding.js';
import { sourceOf, type Source } from './source.js';

const PIECE_BYTES = 1 << 18;
const RECORD_ENDS = ['\n\n', '\n\r\n'];

/** Where the last whole record of `bytes` ends; 0 if that cannot be told at a glance. */
function lastRecordEnd(bytes: Buffer): number {
  const end = RECORD_ENDS.find((mark) => bytes.includes(mark));
  return end ? bytes.lastIndexOf(end) + end.length : 0;
}

/** Each piece holds whole records, and lasts only until the next is asked for. */
export function* piecesOf(name: string, file: OpenFile): Generator<Source> {
  const encoding = detectEncoding(name, file.read(0, HEAD_BYTES));
  const upTo = (offset: number): Source => sourceOf(name, file.read(0, offset), encoding);
  if (encoding !== 'bytes' || file.size <= PIECE_BYTES) return yield upTo(file.size);
  const space = Buffer.allocUnsafe(PIECE_BYTES);
  for (let start = 0, length = PIECE_BYTES; start < file.size;) {
    const bytes = file.read(start, length, space);
    const end = bytes.length < length ? bytes.length : lastRecordEnd(bytes);
    const units = bytes.subarray(0, end);
    if (bytes.length === 0) return;
    if (end > 0) yield { name, bytes: units, encoding, units, unitBytes: 1, piece: { start, upTo } };
    start += end;
    length = end > 0 ? PIECE_BYTES : 4 * length;
  }
}

/** The end of the last empty line of `bytes` that ends after `from` and by `limit`; or `from`. */
function lastEmptyLine(bytes: Uint8Array, from: number, limit: number): number {
  for (let at = limit - 1; at > from; at--) {
    if (bytes[at] === LF && (bytes[at - 1] === LF || (bytes[at - 1] === CR && bytes[at - 2] === LF)))
      return at + 1;
  }
  return from;
}

/** Whether there is no backslash and no byte above 127. */
function isPlainBytes(bytes: Buffer): boolean {
  const words =
    bytes.byteOffset % 4 === 0
      ? new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length >> 2)
      : new Int32Array();
  let bits = 0;
  for (let at = 0; at < words.length; at++) bits |= words[at];
  for (let at = 4 * words.length; at < bytes.length; at++) bits |= bytes[at];
  return (bits & 0x80808080) === 0 && !bytes.includes(BACKSLASH);
}

/** Runs of whole records, which hold every record that is over `longest` bytes or has an accent or an escape. */
export function* unusualStretches(bytes: Buffer, longest: number): Generator<[start: number, end: number]> {
  const isAllPlain = isPlainBytes(bytes);
  for (let start = 0, end; start < bytes.length; start = end) {
    end = start;
    let reach = start;
    while (end === start) {
      const from = Math.max(reach - 1, start);
      reach += longest;
      const found = reach < bytes.length ? lastEmptyLine(bytes, from, reach) : bytes.length;
      if (found > from) end = found;
    }
    if (end - start > longest || !(isAllPlain || isPlainBytes(bytes.subarray(start, end))))
      yield [start, end];
  }
}
