/** The scan for citations, which every dialect shares: lines pass by, and `.[` ... `.]` is picked out. */
import type { ByteString } from '../text/bytes.js';

export interface Citation {
  /** The number of the `.[` line. */
  readonly line: number;
  /** What follows `.[` on its line. */
  readonly opening: ByteString;
  /** The lines between the brackets, each with its newline. */
  readonly body: readonly ByteString[];
  /** What follows `.]` on its line; undefined when the document ends first. */
  readonly closing: ByteString | undefined;
}

export function chomp(line: ByteString): ByteString {
  return line.endsWith('\n') ? line.slice(0, -1) : line;
}

export class DocumentScanner {
  /** The number of the line last taken. A dialect that obeys `.lf` may set it, and the name. */
  lineNumber = 0;
  private at = 0;

  constructor(
    public name: string,
    private readonly text: ByteString,
  ) {}

  /** The next line, with its newline, without taking it. */
  peek(): ByteString | undefined {
    if (this.at >= this.text.length) return undefined;
    return this.text.slice(this.at, this.text.indexOf('\n', this.at) + 1 || this.text.length);
  }

  take(): ByteString | undefined {
    const line = this.peek();
    if (line === undefined) return undefined;
    this.at += line.length;
    this.lineNumber++;
    return line;
  }

  atCitation(): boolean {
    return this.text.startsWith('.[', this.at);
  }

  /** Takes the citation that `atCitation` has found. */
  takeCitation(): Citation {
    const opening = chomp(this.take() ?? '').slice(2);
    const line = this.lineNumber;
    const body: ByteString[] = [];
    for (let next = this.take(); next !== undefined; next = this.take()) {
      if (next.startsWith('.]')) return { line, opening, body, closing: chomp(next).slice(2) };
      body.push(next);
    }
    return { line, opening, body, closing: undefined };
  }
}

/** Blanks beside a bracket are significant, but when there is nothing else they are only trailing blanks. */
export function withoutStrayBlanks(citation: Citation): Citation {
  const { opening, closing } = citation;
  if (closing === undefined || !/^[ \t]*$/.test(opening + closing)) return citation;
  return { ...citation, opening: '', closing: '' };
}
