/** refer's output. The last line of text is held back, because a citation's mark goes at its end. */
import type { Run } from '../../system/run.js';
import { toBytes, type ByteString } from '../../base/bytes.js';
import { trimBlanks } from '../../records/decoder.js';
import { chomp } from '../scan.js';

const V7_LINE_BYTES = 512;
const FLUSH_BYTES = 1 << 16;

/** Stands for a reference's number until its list is sorted. No byte can be mistaken for the bracket. */
export function pendingNumber(number: number): string {
  return `\uffff${number}\uffff`;
}

export function withNumbers(text: string, final: (number: number) => number): ByteString {
  return text.replace(/\uffff(\d+)\uffff/g, (_, number: string) => String(final(Number(number))));
}

export class Page {
  private held = '';
  private isHeld = false;
  private written = '';

  /** With `waits`, nothing goes out until the end, when every number is known. */
  constructor(
    private readonly run: Run,
    private readonly waits: boolean,
  ) {}

  /** Holds a line of the document, and lets the one before go. */
  hold(line: ByteString): void {
    this.release();
    if (line.length > V7_LINE_BYTES && this.run.keeps('long-text-lines'))
      this.run.errorAsV7(`one buff too big (${V7_LINE_BYTES})!`);
    [this.held, this.isHeld] = [line, true];
  }

  /** Ends the held line with a mark. A full stop or comma there is offered on both sides of it, for the macros to choose. */
  attach(mark: string): void {
    if (!this.isHeld && this.run.mends('mark-without-line')) [this.held, this.isHeld] = ['', true];
    const line = this.run.keeps('trailing-blanks') ? chomp(this.held) : trimBlanks(chomp(this.held));
    const stop = /[.,]$/.exec(line.slice(-1))?.[0];
    this.held = stop ? `${line.slice(0, -1)}\\*(<${stop}${mark}\\*(>${stop}\n` : `${line}${mark}\n`;
    if (this.held.length > V7_LINE_BYTES && this.run.keeps('long-text-lines'))
      this.run.errorAsV7(`output buff too long (${V7_LINE_BYTES})`);
    this.release();
  }

  release(): void {
    if (this.isHeld) this.write(this.held);
    this.isHeld = false;
  }

  /** Writes past the held line. */
  write(text: string): void {
    this.written += text;
    if (this.written.length > FLUSH_BYTES && !this.waits && this.run.mends('no-keys')) this.flush();
  }

  end(final: (number: number) => number): void {
    this.release();
    if (this.waits) this.written = withNumbers(this.written, final);
    this.flush();
  }

  /** After a failure: gives out what is ready or, if V7 would lose its buffer, the whole blocks before it. */
  abandon(bufferIsLost: boolean): void {
    if (bufferIsLost) this.written = this.written.slice(0, Math.max(this.written.length - 1, 0) & ~511);
    if (!this.waits) this.flush();
  }

  private flush(): void {
    const bytes = toBytes(this.written);
    this.written = '';
    this.run.system.stdout.write(bytes);
  }
}
