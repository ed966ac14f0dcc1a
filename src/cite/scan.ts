/** The scan for citations, which every dialect shares: lines pass by, and `.[` ... `.]` is picked out. */
import type { ByteString } from '../base/bytes.js';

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
  if (closing === undefined || !/^[ \t]+$/.test(opening + closing)) return citation;
  return { ...citation, opening: '', closing: '' };
}

/** Where a `.]` is missing, the lines that it leaves open, and the whole citation after them if there is one. */
export function closedPart(citation: Citation): { unclosed: ByteString[]; closed?: Citation } {
  const { line, opening, body, closing } = citation;
  const isOpening = (text: ByteString): boolean => text.startsWith('.[');
  if (closing !== undefined && !body.some(isOpening))
    return { unclosed: [], closed: withoutStrayBlanks(citation) };
  const lines = [`.[${opening}\n`, ...body];
  if (closing === undefined) return { unclosed: lines };
  const start = lines.findLastIndex(isOpening);
  const closed = {
    line: line + start,
    opening: chomp(lines[start]).slice(2),
    body: body.slice(start),
    closing,
  };
  return { unclosed: lines.slice(0, start), closed: withoutStrayBlanks(closed) };
}

/** The query is all that comes before the first field. */
export function queryAndFields({ body }: Citation): [query: ByteString, fields: ByteString] {
  const firstField = body.findIndex((line) => line[0] === '%' || line[0] === '.');
  const end = firstField < 0 ? body.length : firstField;
  return [body.slice(0, end).join(''), body.slice(end).join('')];
}
