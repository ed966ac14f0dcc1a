/** refer's output: the text, the marks at the ends of its lines, and the footnotes that wait for a mark. */
import { chomp, type Citation } from '../scan.js';
import type { Output } from '../../system/system.js';
import { toBytes, type ByteString } from '../../base/bytes.js';
import { trimBlanks } from '../../records/decoder.js';
import { isLabelled, isSorted, type UtroffStyle } from './style.js';

const COMMA = ',\\|';
/** What the original leaves between numbers that it has not sorted. */
const BELL = '\x07';

/** What a reference is called. Sorting its list changes a number. */
export interface Label {
  text: ByteString;
}

/** In order, with three or more in a row as a range: 1,\|3-7. */
function withRanges(labels: readonly Label[]): string {
  const runs: number[][] = [];
  for (const number of labels.map(({ text }) => Number(text)).sort((a, b) => a - b)) {
    const run = runs.at(-1);
    if (run?.at(-1) === number - 1) run.push(number);
    else runs.push([number]);
  }
  return runs.map((run) => (run.length > 2 ? `${run[0]}-${run.at(-1)}` : run.join(COMMA))).join(COMMA);
}

/** Adjacent citations, which share the first one's opening and the last one's closing. */
interface Group {
  readonly labels: Label[];
  readonly opening: ByteString;
  closing: ByteString;
  footnotes: ByteString;
}

export class Page {
  /** All that follows a number which sorting may yet change. A line with a mark is made when it goes out. */
  private readonly waiting: (() => ByteString)[] = [];
  private held = '';
  private group?: Group;

  constructor(
    private readonly output: Output,
    private readonly style: UtroffStyle,
  ) {}

  /** Holds a line of the document, in case a mark follows, and lets the one before go. */
  hold(line: ByteString): void {
    this.release();
    this.held = line;
  }

  mark(label: Label, { opening, closing = '' }: Citation): void {
    this.group ??= { labels: [], opening, closing, footnotes: '' };
    this.group.labels.push(label);
    this.group.closing = closing;
  }

  /** Writes after the mark if one is open, and otherwise ahead of the held line. */
  write(text: ByteString): void {
    if (this.group) this.group.footnotes += text;
    else this.put(text);
  }

  /** Lets the held line go, with its mark and footnotes. */
  release(): void {
    const { held, group } = this;
    [this.held, this.group] = ['', undefined];
    if (!group) return this.put(held);
    const line = (): ByteString => this.marked(trimBlanks(chomp(held)), group) + group.footnotes;
    if (isSorted(this.style)) this.waiting.push(line);
    else this.put(line());
  }

  /** Lets everything go, once the numbers are final. */
  flush(): void {
    this.release();
    for (const piece of this.waiting.splice(0)) this.put(piece());
  }

  private put(text: ByteString): void {
    if (this.waiting.length > 0) this.waiting.push(() => text);
    else if (text !== '') this.output.write(toBytes(text));
  }

  private marked(line: ByteString, group: Group): ByteString {
    const moves = this.style.movePunctuation && /[.,:;?!]/.test(line.slice(-1));
    const [text, punctuation] = moves ? [line.slice(0, -1), line.slice(-1)] : [line, ''];
    return `${text}${this.markOf(group)}${punctuation}\n`;
  }

  private markOf({ labels, opening, closing }: Group): ByteString {
    const { style } = this;
    const texts = labels.map(({ text }) => text);
    const inner = isLabelled(style)
      ? texts.join(COMMA)
      : isSorted(style)
        ? withRanges(labels)
        : texts.join(BELL);
    if (style.science) return ` (${inner})`;
    return opening + closing === '' ? `\\*([.${inner}\\*(.]` : opening + inner + closing;
  }
}
