/** refer's standard output. From the first line whose labels are not known yet, lines are held until the list is written. */
import { toBytes, type ByteString } from '../base/bytes.js';
import type { Output } from '../system/system.js';

export class Printer {
  private ready = '';
  private held: (ByteString | (() => ByteString))[] = [];

  constructor(
    private readonly output: Output,
    private readonly chunkBytes = 1 << 14,
  ) {}

  print(text: ByteString): void {
    if (this.held.length > 0) this.held.push(text);
    else if ((this.ready += text).length >= this.chunkBytes) this.flush();
  }

  /** Prints a line with marks in it; with `isLater`, only when its labels are final. */
  printMarked(line: () => ByteString, isLater: boolean): void {
    if (isLater) this.held.push(line);
    else this.print(line());
  }

  /** Prints what was held. Its references must have their labels. */
  release(): void {
    for (const line of this.held.splice(0)) this.print(typeof line === 'string' ? line : line());
  }

  /** `keep` may cut short what is ready. */
  flush(keep = (ready: ByteString): ByteString => ready): void {
    const ready = keep(this.ready);
    this.ready = '';
    if (ready !== '') this.output.write(toBytes(ready));
  }
}
