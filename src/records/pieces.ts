/** A large file, read a piece at a time through one buffer, which stays in the processor's cache. */
import { WINDOW_BYTES } from '../kernel/contract.js';
import type { OpenFile } from '../system/system.js';
import { detectEncoding, HEAD_BYTES } from './encoding.js';
import { sourceOf, type Source } from './source.js';

const PIECE_BYTES = WINDOW_BYTES;
const RECORD_ENDS = ['\n\n', '\n\r\n'];

/** Where the last whole record of `bytes` ends; 0 if that cannot be told at a glance. */
function lastRecordEnd(bytes: Buffer): number {
  const end = RECORD_ENDS.find((mark) => bytes.includes(mark));
  return end ? bytes.lastIndexOf(end) + end.length : 0;
}

/** Each piece holds whole records, and lasts only until the next is asked for. */
export function* piecesOf(name: string, file: OpenFile, space?: Buffer): Generator<Source> {
  const encoding = detectEncoding(name, file.read(0, HEAD_BYTES));
  const upTo = (offset: number): Source => sourceOf(name, file.read(0, offset), encoding);
  if (encoding !== 'bytes' || file.size <= PIECE_BYTES) return yield upTo(file.size);
  space ??= Buffer.allocUnsafe(PIECE_BYTES);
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
