/** The format's numbers as each machine lays them out, and which machines can have written a given entry file. */
import layouts, { type Layout, type Structure } from 'buffer-layout';
import { int, long, word } from '../../pdp11/layout.js';
import { HOST_IS_LITTLE_ENDIAN, LONG_BYTES, octal, swapLongs, WORD_BYTES } from '../../pdp11/word.js';
import { MAX_SLOTS, WIDE_TAG_BYTES } from './format.js';
import { MACHINES, PDP11, type Machine } from './machines.js';

export interface EntryHeader {
  readonly slots: number;
  /** 1 if postings are longs. */
  readonly wide: number;
}

export interface Entries {
  readonly header: EntryHeader;
  readonly pointers: number[];
  readonly counts: number[];
}

const INTS = { pdp: int, little: layouts.s32, big: layouts.s32be };
const LONGS = { ...INTS, pdp: long };

export class IndexLayout {
  readonly header: Structure<EntryHeader>;
  readonly pointer: Layout<number>;
  readonly count: Layout<number>;
  /** inv counts a long for each posting, and writes four bytes: so where a long has eight, every pointer is twice the offset. */
  readonly pointerScale: number;

  constructor(readonly machine: Machine) {
    const { order, longBytes } = machine;
    this.header = layouts.struct([INTS[order]('slots'), INTS[order]('wide')], 'header');
    this.pointer = longBytes === LONG_BYTES ? LONGS[order]() : layouts.ns64();
    this.count = INTS[order]();
    this.pointerScale = longBytes / LONG_BYTES;
  }

  /** The whole of a .ia file. */
  entries(slots: number): Structure<Entries> {
    return layouts.struct<Entries>([
      this.header,
      layouts.seq(this.pointer, slots, 'pointers'),
      layouts.seq(this.count, slots, 'counts'),
    ]);
  }

  /** One cell of a .ib file. A narrow terminator reads as 65535. */
  posting(wide: boolean): Layout<number> {
    return wide ? LONGS[this.machine.order]() : word();
  }

  isWide(tagBytes: number): boolean {
    return this.machine.intBytes > WORD_BYTES || tagBytes >= WIDE_TAG_BYTES;
  }

  /** Where a slot's pointer is in the entry file. Past the last, the counts start. */
  pointerAt(slot: number): number {
    return this.header.span + slot * this.pointer.span;
  }

  /** The byte of the posting file at which a slot's list starts. */
  listStart(entries: Buffer, slot: number): number {
    return this.pointer.decode(entries, this.pointerAt(slot)) / this.pointerScale;
  }

  /** Turns wide postings into the host's own integers, or back, in place. */
  swap(cells: Int32Array): Int32Array {
    const { order } = this.machine;
    if (order === 'pdp') return swapLongs(cells);
    if ((order === 'little') !== HOST_IS_LITTLE_ENDIAN)
      Buffer.from(cells.buffer, cells.byteOffset, cells.byteLength).swap32();
    return cells;
  }

  /** The int at `offset` as the machine's people read it: in octal on a PDP-11, and otherwise in hexadecimal. Missing bytes are 0. */
  digitsAt(bytes: Buffer, offset: number): string {
    const { intBytes } = this.machine;
    const value = this.count.decode(Buffer.concat([bytes.subarray(offset, offset + intBytes)], intBytes));
    return intBytes === WORD_BYTES ? octal(value) : (value >>> 0).toString(16).padStart(8, '0');
  }

  /** The size that the file's header implies; undefined if it is no header of this layout. */
  sizeFor(entries: Buffer): number | undefined {
    if (entries.length < this.header.span) return undefined;
    const { slots, wide } = this.header.decode(entries);
    const isHeader = slots >= 1 && slots <= MAX_SLOTS && (wide === 1 || (wide === 0 && !this.isWide(0)));
    return isHeader ? this.pointerAt(slots) + slots * this.count.span : undefined;
  }

  /** Whether a file of the wrong size starts as this layout does: a header, then pointers that ascend from 0. */
  starts(entries: Buffer): boolean {
    if (this.sizeFor(entries) === undefined || entries.length < this.pointerAt(1)) return false;
    const { slots } = this.header.decode(entries);
    for (let slot = 0, last = 0; slot < slots && this.pointerAt(slot + 1) <= entries.length; slot++) {
      const start = this.listStart(entries, slot);
      if (start < last || start >= (slot === 0 ? 1 : 2 ** 31)) return false;
      last = start;
    }
    return true;
  }
}

export const PDP11_LAYOUT = new IndexLayout(PDP11);

export function layoutOf(machine: Machine): IndexLayout {
  return machine === PDP11 ? PDP11_LAYOUT : new IndexLayout(machine);
}

/** The machines that lay an entry file out like this one, whole or damaged. Only the data can tell them apart. */
export function machinesOf(entries: Buffer): Machine[] {
  if (PDP11_LAYOUT.sizeFor(entries) === entries.length) return [PDP11];
  const exact = MACHINES.filter((machine) => layoutOf(machine).sizeFor(entries) === entries.length);
  const [first] = exact.length > 0 ? exact : MACHINES.filter((machine) => layoutOf(machine).starts(entries));
  return MACHINES.filter(({ order, longBytes }) => order === first?.order && longBytes === first.longBytes);
}
