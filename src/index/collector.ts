/**
 * Gathers each slot's list of postings, for either layout. A list is a chain of blocks in one array, and is written
 * from where it lies: the first touch of fresh memory costs more than the work, so nothing is sorted or copied.
 */
import { withRoom } from '../base/growable.js';

/** Ends a list in both layouts. */
export const TERMINATOR = -1;
/** A block is three times as long as its list so far, within these bounds. */
const [LEAST_BLOCK, MOST_BLOCK] = [4, 512];

export class PostingCollector {
  /** Keys posted, counting repeats within an item. */
  occurrences = 0;
  itemCount = 0;
  /** The length of each slot's list. */
  readonly counts: Int32Array;
  private cells: Int32Array;
  /** Cell 0 is a terminator, and the tail of every empty list. */
  private cellCount = 1;
  /** For each slot, the cell after its last posting, and after its last block. */
  private readonly tails: Int32Array;
  private readonly limits: Int32Array;
  /** For each used slot, where its blocks start and end. */
  private readonly blocks = new Map<number, number[]>();

  /** Room that is never touched costs nothing, and growing would: so guess high. */
  constructor(slots: number, expectedBytes = 0) {
    this.cells = new Int32Array(1 + Math.ceil(expectedBytes / 6)).fill(TERMINATOR, 0, 1);
    this.counts = new Int32Array(slots);
    this.tails = new Int32Array(slots).fill(1);
    this.limits = this.tails.slice();
  }

  /** Posts an item, which lists will know as `posting`, once under each of the slots from `start` up to `end`. */
  add(posting: number, slots: Int32Array, start: number, end: number): void {
    const { tails } = this;
    for (let at = start; at < end; at++)
      if (this.cells[tails[slots[at]] - 1] !== posting) this.append(slots[at], posting);
    this.occurrences += end - start;
    this.itemCount++;
  }

  append(slot: number, posting: number): void {
    if (this.tails[slot] === this.limits[slot]) this.addBlock(slot);
    this.cells[this.tails[slot]++] = posting;
    this.counts[slot]++;
  }

  /** A copy of a slot's list. */
  list(slot: number): number[] {
    return this.piecesOf(slot, (start, end) => [...this.cells.subarray(start, end)]).flat();
  }

  /**
   * Each list that has postings, in the order of the slots, and a terminator after each. `encode` gives the bytes of
   * an array of postings, and may write over it, so this is the collector's last use.
   */
  encode(encode: (cells: Int32Array) => Uint8Array): { terminator: Uint8Array; lists: Uint8Array[] } {
    const bytes = encode(this.cells.subarray(0, this.cellCount));
    const width = bytes.length / this.cellCount;
    const bytesOf = (start: number, end: number): Uint8Array =>
      new Uint8Array(bytes.buffer, bytes.byteOffset + start * width, (end - start) * width);
    const terminator = bytesOf(0, 1);
    const lists: Uint8Array[] = [];
    for (const slot of Int32Array.from(this.blocks.keys()).sort()) {
      for (const piece of this.piecesOf(slot, bytesOf)) lists.push(piece);
      lists.push(terminator);
    }
    return { terminator, lists };
  }

  private piecesOf<T>(slot: number, piece: (start: number, end: number) => T): T[] {
    const bounds = this.blocks.get(slot) ?? [];
    const pieces: T[] = [];
    for (let at = 0; at < bounds.length; at += 2)
      pieces.push(piece(bounds[at], Math.min(bounds[at + 1], this.tails[slot])));
    return pieces;
  }

  private addBlock(slot: number): void {
    const start = this.cellCount;
    const end = (this.cellCount += Math.min(Math.max(3 * this.counts[slot], LEAST_BLOCK), MOST_BLOCK));
    this.cells = withRoom(this.cells, end);
    this.tails[slot] = start;
    this.limits[slot] = end;
    if (!this.blocks.get(slot)?.push(start, end)) this.blocks.set(slot, [start, end]);
  }
}
