/** Typed arrays that grow, for the hot loops. */
import { ZERO } from './ascii.js';
import type { ByteString } from './bytes.js';

/** `array`, or a copy with room for at least `length` elements. */
export function withRoom<T extends Int32Array | Uint16Array | Uint8Array>(array: T, length: number): T {
  if (length <= array.length) return array;
  const larger = new (array.constructor as new (length: number) => T)(Math.max(length, 2 * array.length));
  larger.set(array);
  return larger;
}

const POWERS = Int32Array.from({ length: 9 }, (_, exponent) => 10 ** (exponent + 1));

export class ByteWriter {
  bytes: Uint8Array;
  length = 0;

  constructor(capacity = 1 << 12) {
    this.bytes = new Uint8Array(capacity);
  }

  /** Makes room for `count` more bytes. The methods that write do not. */
  reserve(count: number): void {
    if (this.length + count > this.bytes.length) this.bytes = withRoom(this.bytes, this.length + count);
  }

  byte(value: number): void {
    this.bytes[this.length++] = value;
  }

  /** For short runs, where a loop beats a call into the runtime. */
  copy(from: Uint8Array, start = 0, end = from.length): void {
    const { bytes } = this;
    let at = this.length;
    for (let i = start; i < end; i++) bytes[at++] = from[i];
    this.length = at;
  }

  string(text: ByteString): void {
    for (let i = 0; i < text.length; i++) this.byte(text.charCodeAt(i));
  }

  /** A number below 2^31, in at most ten digits. */
  decimal(value: number): void {
    let at = this.length;
    for (let digit = 0; digit < POWERS.length && POWERS[digit] <= value; digit++) at++;
    this.length = at + 1;
    do {
      const rest = (value / 10) | 0;
      this.bytes[at--] = ZERO + value - rest * 10;
      value = rest;
    } while (value > 0);
  }

  written(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }
}
