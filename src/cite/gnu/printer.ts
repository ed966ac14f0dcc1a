/** Standard output. From the first label that is not known yet, lines are held until the list is written. */
import type { Output } from '../../system/system.js';
import { toBytes, type ByteString } from '../../base/bytes.js';
import type { Settings } from './commands/settings.js';
import type { MarkedLine } from './marks.js';

const CHUNK_BYTES = 1 << 14;

export class Printer {
  private ready = '';
  private held: (ByteString | MarkedLine)[] = [];

  constructor(
    private readonly output: Output,
    private readonly settings: Settings,
  ) {}

  print(text: ByteString): void {
    if (this.held.length > 0) this.held.push(text);
    else if ((this.ready += text).length >= CHUNK_BYTES) this.flush();
  }

  printMarked(line: MarkedLine): void {
    if (this.settings.accumulate) this.held.push(line);
    else this.print(line.render(this.settings));
  }

  /** Prints what was held. Its references must have their labels. */
  release(): void {
    const { held } = this;
    this.held = [];
    for (const line of held) this.print(typeof line === 'string' ? line : line.render(this.settings));
  }

  flush(): void {
    const { ready } = this;
    this.ready = '';
    if (ready !== '') this.output.write(toBytes(ready));
  }
}
