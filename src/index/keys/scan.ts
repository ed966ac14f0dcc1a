/**
 * The pass over a file that every index is made by. Each kind of index has a plain scanner, which can read any record
 * and is the definition. Once there has been enough text, the kernel takes the ordinary records in its place.
 */
import { NO_KEY, WINDOW_BYTES } from '../../kernel/contract.js';
import { piecesOf } from '../../records/pieces.js';
import { mayHaveSlip, type Proofreader } from '../../records/slips.js';
import type { Source } from '../../records/source.js';
import { KERNEL_PAYS_BYTES } from '../../system/kernel.js';
import type { OpenFile } from '../../system/system.js';
import { Items } from './items.js';
import { OrdinaryRecords, type Reading } from './ordinary.js';

const BATCH_ITEMS = 2048;

export abstract class Scanner {
  /** How much more text the plain scanner reads alone. */
  plainBytes = KERNEL_PAYS_BYTES;
  /** Looks over the records on the way. */
  proofreader?: Proofreader;
  protected readonly items = new Items();
  private kernel?: OrdinaryRecords;

  /** Undefined if the kernel cannot read as this scanner does. */
  protected abstract reading(): Reading | undefined;

  /** Adds the record at `start` to the items, and returns where the next one starts. */
  protected abstract record(source: Source, start: number): number;

  /** Adds the keys of a line that is no field. */
  protected abstract line(units: Uint8Array): void;

  /** Hears of the keys that the item at this offset has lost to the limits. */
  protected lose?(start: number, keys: number): void;

  /** Reads a file a piece at a time, each of which is then to be scanned. */
  piecesOf(name: string, file: OpenFile): Iterable<Source> {
    return piecesOf(name, file, file.size > WINDOW_BYTES ? this.kernelFor(file.size)?.window : undefined);
  }

  /** Hands over the items, a batch at a time. */
  scan(source: Source, take: (items: Items) => void): void {
    const { items } = this;
    const end = source.units.length;
    const kernel = source.unitBytes === 1 ? this.kernelFor(end) : undefined;
    items.clear();
    for (let at = 0; at < end;) {
      if (kernel) at = this.readOrdinary(kernel, source, at);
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

  private readOrdinary(kernel: OrdinaryRecords, source: Source, at: number): number {
    const { items } = this;
    const first = items.count;
    const next = kernel.read(source, at, items);
    const { losses, marks } = kernel;
    for (let item = first; item < items.count; item++) {
      if (losses[item - first] > 0) this.lose?.(items.starts[item], losses[item - first]);
      if (!mayHaveSlip(marks[item - first])) continue;
      const start = items.starts[item] - (source.piece?.start ?? 0);
      this.proofreader?.read(source, start, start + items.lengths[item]);
    }
    return next;
  }

  private kernelFor(bytes: number): OrdinaryRecords | undefined {
    if ((this.plainBytes -= bytes) >= 0) return this.kernel;
    const reading = this.reading();
    this.plainBytes = Infinity;
    return (this.kernel = reading && OrdinaryRecords.start(reading, (line) => this.keyOf(line)));
  }

  /** The plain scanner's verdict on one word. */
  private keyOf(line: Uint8Array): number {
    const { items } = this;
    const { keyCount } = items;
    this.line(line);
    return items.keyCount > keyCount ? items.keys[--items.keyCount] : NO_KEY;
  }
}
