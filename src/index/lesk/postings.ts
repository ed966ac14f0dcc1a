/** Posting lists in memory, laid out as in a .ib file, and the counting sort that makes them. */
import { swapLongs, toInt, WORD_BYTES, writeWord } from '../../pdp11/word.js';
import { withRoom } from '../../base/growable.js';
import { entriesLayout, postingBytes, TERMINATOR } from './format.js';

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
  encode(wide: boolean): { entries: Buffer; postings: Uint8Array } {
    const slots = this.counts.length;
    const lastUsed = this.counts.findLastIndex((count) => count > 0);
    const layout = entriesLayout(slots);
    const entries = Buffer.alloc(layout.span);
    const pointers = Array.from(this.firsts, (first) => first * postingBytes(wide));
    const counts = Array.from(this.counts, (count, slot) => (slot === lastUsed ? 0 : toInt(count)));
    layout.encode({ header: { slots, wide: wide ? 1 : 0 }, pointers, counts }, entries);

    const { cells } = this;
    const bytes = new Uint8Array(cells.buffer);
    if (wide) swapLongs(cells);
    else cells.forEach((cell, at) => writeWord(bytes, at * WORD_BYTES, cell));
    return { entries, postings: bytes.subarray(0, cells.length * postingBytes(wide)) };
  }
}

/** Gathers the slots under which each item is posted. Items must come in ascending order. */
export class PostingCollector {
  /** Keys posted, counting repeats within an item. */
  occurrences = 0;
  itemCount = 0;
  private slotCount = 0;
  private slotsInOrder: Uint16Array;
  /** Each item's posting, and where its slots end in `slotsInOrder`. */
  private items: Int32Array;
  private itemEnds: Int32Array;
  private readonly counts: Int32Array;
  /** For each slot, the number of the last item posted there, from 1. */
  private readonly lastItem: Int32Array;

  /** Room that is never touched costs nothing, and growing would: so guess high. */
  constructor(slots: number, expectedBytes = 0) {
    this.slotsInOrder = new Uint16Array(expectedBytes >> 2);
    this.items = new Int32Array(expectedBytes >> 6);
    this.itemEnds = new Int32Array(expectedBytes >> 6);
    this.counts = new Int32Array(slots);
    this.lastItem = new Int32Array(slots);
  }

  /** Posts an item, which lists will know as `posting`, under the slots from `start` up to `end`. */
  add(posting: number, slots: Int32Array, start: number, end: number): void {
    if (this.itemCount === this.items.length) {
      this.items = withRoom(this.items, this.itemCount + 1);
      this.itemEnds = withRoom(this.itemEnds, this.itemCount + 1);
    }
    if (this.slotCount + end - start > this.slotsInOrder.length)
      this.slotsInOrder = withRoom(this.slotsInOrder, this.slotCount + end - start);
    const { slotsInOrder, counts, lastItem } = this;
    const item = ++this.itemCount;
    let { slotCount } = this;
    for (let at = start; at < end; at++) {
      const slot = slots[at];
      if (lastItem[slot] === item) continue;
      lastItem[slot] = item;
      counts[slot]++;
      slotsInOrder[slotCount++] = slot;
    }
    this.items[item - 1] = posting;
    this.itemEnds[item - 1] = this.slotCount = slotCount;
    this.occurrences += end - start;
  }

  sort(): PostingTable {
    const table = new PostingTable(this.counts);
    const { cells } = table;
    const { slotsInOrder, items, itemEnds } = this;
    const next = Int32Array.from(table.firsts);
    for (let item = 0, at = 0; item < this.itemCount; item++) {
      const posting = items[item];
      for (const end = itemEnds[item]; at < end; at++) cells[next[slotsInOrder[at]]++] = posting;
    }
    return table;
  }
}
