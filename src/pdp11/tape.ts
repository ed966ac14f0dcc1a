/**
 * SIMH's .tap container. A tape is a row of files, and a file is a row of records:
 *
 *   | length | data, padded to even | length |  ...  | 0 |  next file ...  | 0 | 0 |
 *
 * A length is 32 bits, low byte first. Length 0 is a tape mark; two in a row end the tape.
 */
import layouts from 'buffer-layout';

const LENGTH = layouts.u32();
const TAPE_MARK = 0;
const ERASE_GAP = 0xfffffffe;
const END_OF_MEDIUM = 0xffffffff;
const BAD_RECORD = 0x80000000;
const MAX_RECORD_BYTES = 0xffffff;

/** What lies between two tape marks. */
export interface TapeFile {
  /** The records, joined. */
  readonly data: Buffer;
  readonly records: number;
  /** Where and why the tape could be read no further. `data` is what came before. */
  readonly damage?: string;
}

function marker(length: number): Buffer {
  const bytes = Buffer.alloc(LENGTH.span);
  LENGTH.encode(length, bytes);
  return bytes;
}

/** A tape that holds `data` as its one file, in records of `recordBytes`. */
export function encodeTape(data: Uint8Array, recordBytes: number): Buffer {
  const pieces: Uint8Array[] = [];
  for (let start = 0; start < data.length; start += recordBytes) {
    const record = data.subarray(start, start + recordBytes);
    pieces.push(marker(record.length), record, Buffer.alloc(record.length % 2), marker(record.length));
  }
  return Buffer.concat([...pieces, marker(TAPE_MARK), marker(TAPE_MARK)]);
}

/** What is wrong with the record that starts at `at`, if anything. */
function faultOf(tape: Buffer, at: number): string | undefined {
  if (at + LENGTH.span > tape.length) return 'the tape ends inside a record length';
  const length = LENGTH.decode(tape, at);
  if (length === TAPE_MARK || length >= ERASE_GAP) return undefined;
  if (length % BAD_RECORD > MAX_RECORD_BYTES) return `expected a record length, saw 0x${length.toString(16)}`;
  if (length >= BAD_RECORD) return 'the record is marked as misread';
  const trailer = at + LENGTH.span + length + (length % 2);
  if (trailer + LENGTH.span > tape.length) return `the tape ends inside a record of ${length} bytes`;
  const repeated = LENGTH.decode(tape, trailer);
  return repeated === length ? undefined : `a record starts with length ${length} and ends with ${repeated}`;
}

/** The files of a tape, up to its logical end or the first damage. */
export function* decodeTape(tape: Buffer): Generator<TapeFile> {
  const joined = Buffer.allocUnsafe(tape.length);
  let [start, end, records] = [0, 0, 0];
  let afterMark = false;
  for (let at = 0; at < tape.length; at += LENGTH.span) {
    const fault = faultOf(tape, at);
    if (fault) return yield { data: joined.subarray(start, end), records, damage: `byte ${at}: ${fault}` };
    const length = LENGTH.decode(tape, at);
    if (length === ERASE_GAP) continue;
    if (length === END_OF_MEDIUM || (length === TAPE_MARK && afterMark)) break;
    afterMark = length === TAPE_MARK;
    if (afterMark) {
      yield { data: joined.subarray(start, end), records };
      [start, records] = [end, 0];
    } else {
      end += tape.copy(joined, end, at + LENGTH.span, at + LENGTH.span + length);
      records++;
      at += LENGTH.span + length + (length % 2);
    }
  }
  if (records > 0) yield { data: joined.subarray(start, end), records };
}
