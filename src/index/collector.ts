/**
 * Gathers each slot's list of postings, for either layout. A list is a chain of blocks in one array, and is written
 * from where it lies: the first touch of fresh memory costs more than the work, so nothing is sorted or copied.
 */
import { BATCH_ROOM, KERNEL_BYTES, Slot } from '../kernel/contract.js';
import { arrayOf, KERNEL_PAYS_BYTES, startKernel, type Kernel } from '../system/kernel.js';
import type { Items } from './keys/items.js';

/** Ends a list in both layouts. */
export const TERMINATOR = -1;
/** A block is as long as its list so far, within these bounds; but the first may be a guess at the whole list. */
const [LEAST_BLOCK, MOST_BLOCK] = [4, 1008];

export class PostingCollector {
  /** Keys posted, counting repeats within an item. */
  occurrences = 0;
  itemCount = 0;
  /** A few for each slot, and then the blocks. */
  private cells: Int32Array = new Int32Array(0);
  private cellCount: number;
  /** For each slot that has any, where its blocks start and end. */
  private readonly blocks = new Map<number, number[]>();
  /** Set if the cells are in its memory. */
  private kernel?: Kernel;

  /** Room that is never touched costs nothing, and growing would: so guess high. */
  constructor(
    readonly slots: number,
    private readonly expectedBytes = 0,
  ) {
    this.cellCount = Slot.Size * slots;
    this.makeRoom(this.cellCount + Math.ceil(expectedBytes / 7));
    const guess = Math.floor(expectedBytes / 10 / slots);
    if (guess > MOST_BLOCK) for (let slot = 0; slot < slots; slot++) this.addBlock(slot, guess);
  }

  /** The length of each slot's list. */
  counts(): Int32Array {
    return new Int32Array(this.slots).map((_, slot) => this.countOf(slot));
  }

  /** Posts an item, which lists will know as `posting`, once under each of the slots from `start` up to `end`. */
  add(posting: number, slots: Int32Array, start: number, end: number): void {
    this.post(posting, slots, start, end);
    this.occurrences += end - start;
    this.itemCount++;
  }

  /** The same for a batch whose items hold slots in place of keys. */
  addAll(postings: Int32Array, items: Items): void {
    const { count, keys, keyEnds, keyCount } = items;
    let kernel = Math.max(count, keyCount) <= BATCH_ROOM ? this.kernel : undefined;
    if (kernel) {
      arrayOf(kernel, 'KEYS').set(keys.subarray(0, keyCount));
      arrayOf(kernel, 'KEY_ENDS').set(keyEnds.subarray(0, count));
      arrayOf(kernel, 'POSTINGS').set(postings.subarray(0, count));
    }
    for (let item = 0; item < count; item++) {
      if (kernel !== this.kernel) kernel = undefined; // the cells have moved
      if (kernel) item = kernel.post(KERNEL_BYTES, item, count);
      if (item < count) this.post(postings[item], keys, items.keyStart(item), keyEnds[item]);
    }
    this.occurrences += keyCount;
    this.itemCount += count;
  }

  append(slot: number, posting: number): void {
    const at = Slot.Size * slot;
    if (this.cells[at + Slot.Tail] === this.cells[at + Slot.Limit])
      this.addBlock(slot, Math.min(Math.max(this.cells[at + Slot.Count], LEAST_BLOCK), MOST_BLOCK));
    const { cells } = this;
    cells[cells[at + Slot.Tail]++] = posting;
    cells[at + Slot.Last] = posting + 1;
    cells[at + Slot.Count]++;
  }

  /** A slot's list, in pieces. */
  piecesOf(slot: number): Int32Array[] {
    const { cells } = this;
    const bounds = this.blocks.get(slot) ?? [];
    const pieces: Int32Array[] = [];
    for (let at = 0; at < bounds.length; at += 2)
      pieces.push(cells.subarray(bounds[at], Math.min(bounds[at + 1], cells[Slot.Size * slot + Slot.Tail])));
    return pieces;
  }

  /** The bytes of each list that has postings, and of a terminator after each. `encode` may write over the postings, so this comes last. */
  encode(encode: (postings: Int32Array) => Uint8Array): Uint8Array[] {
    const terminator = encode(Int32Array.of(TERMINATOR));
    const used = [...Int32Array.from(this.blocks.keys()).sort()].filter((slot) => this.countOf(slot) > 0);
    return used.flatMap((slot) => [...this.piecesOf(slot).map(encode), terminator]);
  }

  private countOf(slot: number): number {
    return this.cells[Slot.Size * slot + Slot.Count];
  }

  private post(posting: number, slots: Int32Array, start: number, end: number): void {
    for (let at = start; at < end; at++)
      if (this.cells[Slot.Size * slots[at] + Slot.Last] !== posting + 1) this.append(slots[at], posting);
  }

  private addBlock(slot: number, size: number): void {
    const [at, start] = [Slot.Size * slot, this.cellCount];
    const end = (this.cellCount += size);
    if (end > this.cells.length) this.makeRoom(2 * end);
    this.cells[at + Slot.Tail] = start;
    this.cells[at + Slot.Limit] = end;
    if (!this.blocks.get(slot)?.push(start, end)) this.blocks.set(slot, [start, end]);
  }

  private makeRoom(count: number): void {
    const old = this.cells;
    this.kernel = this.expectedBytes > KERNEL_PAYS_BYTES ? startKernel(4 * count) : undefined;
    this.cells = this.kernel ? new Int32Array(this.kernel.memory.buffer, KERNEL_BYTES, count) : new Int32Array(count);
    this.cells.set(old);
  }
}
