/**
 * The pass over a file that every index is made by. Each kind of index has a plain scanner, which can read any record
 * and is the definition. Once there has been enough text, the kernel takes the ordinary records in its place.
 */
import { NO_KEY } from '../../kernel/contract.js';
import { mayHaveSlip, type Proofreader } from '../../records/slips.js';
import type { Source } from '../../records/source.js';
import { KERNEL_PAYS_BYTES } from '../../system/kernel.js';
import { Items } from './items.js';
import { OrdinaryRecords, type Reading, type TakeRecord } from './ordinary.js';

const BATCH_ITEMS = 2048;

export abstract class Scanner {
  /** How much more text the plain scanner reads alone. */
  plainBytes = KERNEL_PAYS_BYTES;
  /** Looks over the records on the way. */
  proofreader?: Proofreader;
  protected readonly items = new Items();
  private ordinary?: OrdinaryRecords;
  private source?: Source;

  /** Undefined if the kernel cannot read as this scanner does. */
  protected abstract reading(): Reading | undefined;

  /** Adds the record at `start` to the items, and returns where the next one starts. */
  protected abstract record(source: Source, start: number): number;

  /** Adds the keys of a line that is no field. */
  protected abstract line(units: Uint8Array): void;

  /** Ends an item whose keys the kernel has added. These are offsets in the file: `end` is before the blank line, and `next` after it. */
  protected abstract endOrdinary(start: number, end: number, next: number, lostKeys: number): void;

  /** Hands over the items, a batch at a time. */
  scan(source: Source, take: (items: Items) => void): void {
    const { items } = this;
    const end = source.units.length;
    const ordinary = source.unitBytes === 1 ? this.kernelFor(end) : undefined;
    this.source = source;
    items.clear();
    for (let at = 0; at < end;) {
      if (ordinary) at = ordinary.read(source.units, at, items, this.takeOrdinary);
      if (at < end) {
        const start = at;
        at = this.record(source, start);
        this.proofreader?.read(source, start, at);
      }
      if (items.count < BATCH_ITEMS && (at < end || items.count === 0)) continue;
      take(items);
      items.clear();
    }
  }

  private readonly takeOrdinary: TakeRecord = (start, end, next, lost, marks) => {
    const source = this.source as Source;
    const shift = source.piece?.start ?? 0;
    this.endOrdinary(shift + start, shift + end, shift + next, lost);
    if (mayHaveSlip(marks)) this.proofreader?.read(source, start, next);
  };

  private kernelFor(bytes: number): OrdinaryRecords | undefined {
    if ((this.plainBytes -= bytes) < 0) {
      const reading = this.reading();
      this.ordinary = reading && OrdinaryRecords.start(reading, (line) => this.keyOf(line));
      this.plainBytes = Infinity;
    }
    this.ordinary?.forget();
    return this.ordinary;
  }

  /** The plain scanner's verdict on one word. */
  private keyOf(line: Uint8Array): number {
    const { items } = this;
    const { keyCount } = items;
    this.line(line);
    return items.keyCount > keyCount ? items.keys[--items.keyCount] : NO_KEY;
  }
}
