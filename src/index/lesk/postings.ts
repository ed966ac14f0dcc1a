/** Posting lists in memory, laid out as in a .ib file. */
import { TERMINATOR } from './format.js';
import { toIntOn } from './hash.js';
import type { IndexLayout } from './layout.js';

export class PostingTable {
  /** Where each slot's list starts in `cells`. */
  readonly firsts: Int32Array;
  readonly cells: Int32Array;

  /** Makes room for lists of these lengths. */
  constructor(readonly counts: Int32Array) {
    this.firsts = new Int32Array(counts.length);
    let end = 0;
    counts.forEach((count, slot) => {
      if (slot > 0 && count > 0) end++;
      this.firsts[slot] = end;
      end += count;
    });
    this.cells = new Int32Array(end + 1);
    counts.forEach((count, slot) => (this.cells[this.firsts[slot] + count] = TERMINATOR));
  }

  static of(lists: readonly ArrayLike<number>[]): PostingTable {
    const table = new PostingTable(Int32Array.from(lists, (list) => list.length));
    lists.forEach((list, slot) => table.cells.set(list, table.firsts[slot]));
    return table;
  }

  list(slot: number): Int32Array {
    return this.cells.subarray(this.firsts[slot], this.firsts[slot] + this.counts[slot]);
  }

  /** The .ia and .ib files. The postings are written over the cells, so this is the table's last use. */
  encode(layout: IndexLayout, wide: boolean): { entries: Buffer; postings: Uint8Array } {
    const slots = this.counts.length;
    const lastUsed = this.counts.findLastIndex((count) => count > 0);
    const table = layout.entries(slots);
    const entries = Buffer.alloc(table.span);
    const pointers = Array.from(
      this.firsts,
      (first) => first * layout.postingBytes(wide) * layout.pointerScale,
    );
    const counts = Array.from(this.counts, (count, slot) =>
      slot === lastUsed ? 0 : toIntOn(layout.machine, count),
    );
    table.encode({ header: { slots, wide: wide ? 1 : 0 }, pointers, counts }, entries);
    return { entries, postings: layout.encodeCells(this.cells, wide) };
  }
}
