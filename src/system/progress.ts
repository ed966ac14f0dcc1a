import { grouped } from '../base/phrases.js';
import type { Output } from './system.js';

const QUIET_MS = 300;
const REDRAW_MS = 100;

/** One line on a terminal that says how far long work has come. Elsewhere, and for short work, it says nothing. */
export class Progress {
  private due = Date.now() + QUIET_MS;
  private shown = false;

  constructor(
    private readonly output: Output,
    private readonly activity: string,
  ) {}

  /** Leave `total` out when it is not known. */
  update(done: number, total?: number): void {
    if (Date.now() < this.due) return;
    this.due = this.output.isTerminal ? Date.now() + REDRAW_MS : Infinity;
    if (this.due === Infinity) return;
    this.shown = true;
    const amount = total ? `${Math.floor((100 * done) / total)}%` : grouped(done);
    this.output.write(`\r${this.activity}: ${amount}\x1b[K`);
  }

  /** Wipes the line. Call it before writing anything else to the terminal. */
  clear(): void {
    if (this.shown) this.output.write('\r\x1b[K');
    this.shown = false;
  }
}
