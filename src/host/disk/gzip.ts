/** A gzip image: unpacked into memory, up to a bound, and only read. */
import * as fs from 'node:fs';
import { V7ReferError } from '../../base/errors.js';
import { BLOCK_BYTES, MemoryDisk, type Disk } from '../../pdp11/disk.js';
import { builtin } from '../builtin.js';

/** Half as much again as an RP06. */
const MAX_UNPACKED_BYTES = 256 << 20;

class GzipDisk extends MemoryDisk {
  readonly compressed = true;

  override lock(): void {
    throw new V7ReferError('DENIED', `${this.name}: a gzip image can only be read: gunzip it to write to it`);
  }
}

function unpack(name: string, place: string): Buffer {
  const tooLarge = new V7ReferError(
    'LIMIT',
    `${name}: unpacks to over 256 MiB, more than any V7 drive holds`,
  );
  if (fs.statSync(place).size > MAX_UNPACKED_BYTES) throw tooLarge;
  const packed = fs.readFileSync(place);
  try {
    // With room for the length that the trailer states, the result is not gathered in pieces and copied.
    const stated = Math.min(packed.readUInt32LE(packed.length - 4), MAX_UNPACKED_BYTES);
    const options = { maxOutputLength: MAX_UNPACKED_BYTES, chunkSize: Math.max(stated + 1, 1 << 16) };
    return builtin('zlib').gunzipSync(packed, options);
  } catch (error) {
    if (error instanceof RangeError && packed.length > BLOCK_BYTES) throw tooLarge;
    throw new V7ReferError('BAD_IMAGE', `${name}: is a damaged gzip file: ${(error as Error).message}`);
  }
}

export function openGzipDisk(name: string, place: string): Disk {
  return new GzipDisk(name, unpack(name, place));
}
