/** The PDP-11's numbers as buffer-layout fields, for declaring on-disk records. */
import layouts, { type Layout } from 'buffer-layout';
import { LONG_BYTES, readLong, writeLong } from './word.js';

class Long extends layouts.Layout<number> {
  override decode(bytes: Buffer, offset = 0): number {
    return readLong(bytes, offset);
  }

  override encode(value: number, bytes: Buffer, offset = 0): number {
    writeLong(bytes, offset, value);
    return this.span;
  }
}

/** An unsigned word. */
export function word(property?: string): Layout<number> {
  return layouts.u16(property);
}

/** A signed word. */
export function int(property?: string): Layout<number> {
  return layouts.s16(property);
}

/** A signed long, high word first. */
export function long(property?: string): Layout<number> {
  return new Long(LONG_BYTES, property);
}
