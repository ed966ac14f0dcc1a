/**
 * Gathers each slot's list of postings, for either layout. A list is a chain of blocks in one array, and is written
 * from where it lies: the first touch of fresh memory costs more than the work, so nothing is sorted or copied.
 */
import { withRoom } from '../base/growable.js';

/** Ends a list in both layouts. */
export const TERMINATOR = -1;
/** A block is as long as its list so far or as a guess at it, up to this many postings. */
const MOST_BLOCK = 1008;

export class PostingCollector {
  /** Keys posted, counting repeats within an item. */
  occurrences = 0;
  itemCount = 0;
  /** The length of each slot's list. */
  readonly counts: Int32Array;
  private cells: Int32Array;
  /** Cell 0 is the terminator. */
  private cellCount = 1;
  /** For each slot, the cell after its last posting, and after its last block. */
  private readonly tails: Int32Array;
  private readonly limits: Int32Array;
  private readonly lastPostings: Int32Array;
  private readonly leastBlock: number;
  /** For each used slot, where its blocks start and end. */
  private readonly blocks = new Map<number, number[]>();

  /** Room that is never touched costs nothing, and growing would: so guess high. */
  constructor(slots: number, expectedBytes = 0) {
    this.cells = new Int32Array(1 + Math.ceil(expectedBytes / 8)).fill(TERMINATOR, 0, 1);
    this.leastBlock = 4 + Math.floor(expectedBytes / slots / 32);
    this.lastPostings = new Int32Array(slots).fill(TERMINATOR);
    this.counts = new Int32Array(slots);
    this.tails = new Int32Array(slots);
    this.limits = new Int32Array(slots);
  }

  /** Posts an item, which lists will know as `posting`, once under each of the slots from `start` up to `end`. */
  add(posting: number, slots: Int32Array, start: number, end: number): void {
    const { lastPostings } = this;
    for (let at = start; at < end; at++) {
      const slot = slots[at];
      if (lastPostings[slot] !== posting) this.append(slot, (lastPostings[slot] = posting));
    }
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
    const end = (this.cellCount += Math.min(Math.max(this.counts[slot], this.leastBlock), MOST_BLOCK));
    this.cells = withRoom(this.cells, end);
    this.tails[slot] = start;
    this.limits[slot] = end;
    if (!this.blocks.get(slot)?.push(start, end)) this.blocks.set(slot, [start, end]);
  }
}
