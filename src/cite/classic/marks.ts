/** The marks in the text. Adjacent citations share one pair of brackets, and their footnotes wait until it is closed. */
import type { Run } from '../../system/run.js';
import type { ByteString } from '../../base/bytes.js';
import { V7_LABEL_BYTES } from '../v7/labels.js';
import type { Page } from './page.js';
import type { Citation } from '../scan.js';

const SEPARATOR = ',\\|';
const V7_MARK_BYTES = 98;
const V7_OPENING_BYTES = 47;

export class Marks {
  private labels: string[] = [];
  private opening = '';
  private closing = '';
  private footnotes = '';
  private discardedBytes = 0;

  constructor(
    private readonly run: Run,
    private readonly page: Page,
  ) {}

  /** The first citation of a group opens it, and the last closes it. */
  add(label: string, { opening, closing = '' }: Citation): void {
    if (this.labels.push(label) === 1) this.opening = opening;
    this.closing = closing;
    if (
      this.run.keeps('fixed-buffers') &&
      (this.text().length > V7_MARK_BYTES || this.opening.length > V7_OPENING_BYTES)
    ) {
      this.run.stop(`V7's refer has ${V7_MARK_BYTES + 2} bytes for the mark of adjacent citations`);
    }
  }

  /** With -b1 V7 builds marks all the same, and never clears them: they run on over its labels, and then over all else. */
  discard(label: string, hasLabels: boolean): void {
    this.discardedBytes += label.length;
    if (
      this.discardedBytes > V7_MARK_BYTES + (hasLabels ? 1 : V7_LABEL_BYTES) &&
      this.run.keeps('fixed-buffers')
    ) {
      this.run.stop(`with -b1, the unused marks overrun V7's ${V7_MARK_BYTES + 2} bytes for them`);
    }
  }

  /** Writes a footnote, after the mark if that is still open. */
  footnote(text: ByteString): void {
    if (this.labels.length > 0) this.footnotes += text;
    else this.page.write(text);
  }

  close(): void {
    if (this.labels.length === 0) return;
    this.page.attach(this.text());
    this.page.write(this.footnotes);
    [this.labels, this.footnotes] = [[], ''];
  }

  private text(): string {
    const [opening, closing] =
      this.opening + this.closing === '' ? ['\\*([.', '\\*(.]'] : [this.opening, this.closing];
    return opening + this.labels.join(SEPARATOR) + closing;
  }
}
