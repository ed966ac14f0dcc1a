/**
 * Gathers each slot's list of postings, for either layout. The first touch of fresh memory costs more than
 * the work, so a list is kept small: as 16-bit steps, in a chain of blocks that is never sorted or copied.
 */
import { BATCH_ROOM, KERNEL_BYTES, LONG_STEP, Slot } from '../kernel/contract.js';
import { arrayOf, KERNEL_PAYS_BYTES, startKernel, type Kernel } from '../system/kernel.js';
import type { Items } from './keys/items.js';
import type { Lists } from './list-file.js';

/** A block is as long as its list so far, within these bounds; but the first may be a guess at the whole list. */
const [LEAST_BLOCK, MOST_BLOCK] = [4, 1000];

export class PostingCollector {
  /** Keys posted, counting repeats within an item. */
  occurrences = 0;
  itemCount = 0;
  /** The fields of each Slot. */
  private table: Int32Array = new Int32Array(0);
  private cells: Uint16Array = new Uint16Array(0);
  private cellCount = 0;
  /** For each slot that has any, where its blocks start and end. */
  private readonly blocks = new Map<number, number[]>();
  /** Set if the table and the cells are in its memory. */
  private kernel?: Kernel;

  /** Room that is never touched costs nothing, and growing would: so guess high. */
  constructor(
    readonly slots: number,
    private readonly expectedBytes = 0,
  ) {
    this.makeRoom(Math.ceil(expectedBytes / 6));
    const guess = Math.floor(expectedBytes / 8 / slots);
    if (guess > MOST_BLOCK) for (let slot = 0; slot < slots; slot++) this.addBlock(slot, guess);
  }

  /** The lists so far, each after its `old` one. */
  lists(old: readonly ArrayLike<number>[] = []): Lists {
    return {
      counts: new Int32Array(this.slots).map((_, slot) => (old[slot]?.length ?? 0) + this.countOf(slot)),
      copy: (slot, cells, at) => {
        cells.set(old[slot] ?? [], at);
        this.copyList(slot, cells, at + (old[slot]?.length ?? 0));
      },
    };
  }

  /** Posts an item, which lists will know as `posting`, once under each of the slots from `start` up to `end`. Postings must ascend. */
  add(posting: number, slots: Int32Array, start: number, end: number): void {
    for (let at = start; at < end; at++) this.post(slots[at], posting);
    this.occurrences += end - start;
    this.itemCount++;
  }

  /** The same for a batch whose items hold slots in place of keys. */
  addAll(postings: Int32Array, items: Items): void {
    const { count, keys, keyEnds, keyCount } = items;
    const kernel = Math.max(count, keyCount) <= BATCH_ROOM ? this.kernel : undefined;
    if (kernel) {
      arrayOf(kernel, 'KEYS').set(keys.subarray(0, keyCount));
      arrayOf(kernel, 'KEY_ENDS').set(keyEnds.subarray(0, count));
      arrayOf(kernel, 'POSTINGS').set(postings.subarray(0, count));
    }
    for (let item = 0; item < count; item++) {
      if (kernel && kernel === this.kernel)
        item = kernel.post(KERNEL_BYTES, this.cells.byteOffset, item, count);
      if (item < count)
        for (let at = items.keyStart(item); at < keyEnds[item]; at++) this.post(keys[at], postings[item]);
    }
    this.occurrences += keyCount;
    this.itemCount += count;
  }

  private countOf(slot: number): number {
    return this.table[Slot.Size * slot + Slot.Count];
  }

  private copyList(slot: number, list: Int32Array, at: number): void {
    const { cells } = this;
    const bounds = this.blocks.get(slot) ?? [];
    const tail = this.table[Slot.Size * slot + Slot.Tail];
    for (let block = 0, posting = -1; block < bounds.length; block += 2) {
      for (let cell = bounds[block], end = Math.min(bounds[block + 1], tail); cell < end; cell++) {
        posting = (posting + cells[cell]) | 0;
        if (cells[cell] !== LONG_STEP) list[at++] = posting;
      }
    }
  }

  private post(slot: number, posting: number): void {
    const at = Slot.Size * slot;
    let step = posting + 1 - this.table[at + Slot.Last];
    if (step === 0) return;
    for (; step >= LONG_STEP; step -= LONG_STEP) this.addCell(slot, LONG_STEP);
    this.addCell(slot, step);
    this.table[at + Slot.Last] = posting + 1;
    this.table[at + Slot.Count]++;
  }

  private addCell(slot: number, step: number): void {
    const at = Slot.Size * slot;
    if (this.table[at + Slot.Tail] === this.table[at + Slot.Limit])
      this.addBlock(slot, Math.min(Math.max(this.countOf(slot), LEAST_BLOCK), MOST_BLOCK));
    this.cells[this.table[at + Slot.Tail]++] = step;
  }

  private addBlock(slot: number, size: number): void {
    const [start, end] = [this.cellCount, (this.cellCount += size)];
    if (end > this.cells.length) this.makeRoom(end * (end < 1 << 22 ? 16 : 2));
    this.table[Slot.Size * slot + Slot.Tail] = start;
    this.table[Slot.Size * slot + Slot.Limit] = end;
    if (!this.blocks.get(slot)?.push(start, end)) this.blocks.set(slot, [start, end]);
  }

  private makeRoom(cellCount: number): void {
    const { table, cells } = this;
    const tableBytes = 4 * Slot.Size * this.slots;
    const bytes = tableBytes + 2 * cellCount;
    this.kernel = this.expectedBytes > KERNEL_PAYS_BYTES ? startKernel(bytes) : undefined;
    const [buffer, start] = this.kernel
      ? [this.kernel.memory.buffer, KERNEL_BYTES]
      : [new ArrayBuffer(bytes), 0];
    (this.table = new Int32Array(buffer, start, Slot.Size * this.slots)).set(table);
    (this.cells = new Uint16Array(buffer, start + tableBytes, cellCount)).set(cells);
  }
}
