/** One pass over a document: its lines go to the page, and its citations to the references. */
import { closedPart, DocumentScanner, type Citation } from '../scan.js';
import type { Run } from '../../system/run.js';
import type { ByteString } from '../../base/bytes.js';
import type { Page } from './page.js';
import type { References } from './references.js';

const opensCitation = (line: ByteString): boolean => line.startsWith('.[');

export class DocumentPass {
  constructor(
    private readonly run: Run,
    private readonly page: Page,
    private readonly references: References,
  ) {}

  copy(name: string, text: ByteString): void {
    const scanner = new DocumentScanner(name, text);
    let followsCitation = false;
    for (let line = scanner.peek(); line !== undefined; line = scanner.peek()) {
      const place = `${name}:${scanner.lineNumber + 1}`;
      if (!opensCitation(line)) {
        scanner.take();
        this.text(line, place);
      } else {
        if (followsCitation && line.trim() !== '.[')
          this.run.advise(
            `${place}: the text after .[ is ignored, because this citation joins the one before`,
          );
        this.cite(name, scanner.takeCitation());
      }
      followsCitation = opensCitation(line);
    }
    this.page.release();
  }

  private text(line: ByteString, place: string): void {
    if (/^\.R1\s/.test(line))
      this.run.diagnostics.warnOnce('.R1', `${place}: .R1 is copied unread; "v7refer gnu refer" obeys it`);
    this.page.hold(line);
  }

  /** What a missing .] leaves open is reported, and copied as text. */
  private cite(name: string, citation: Citation): void {
    const { unclosed, closed } = closedPart(citation);
    if (unclosed.length > 0)
      this.run.diagnostics.fail(`${name}:${citation.line}: this .[ has no .] to close it`);
    for (const text of unclosed) this.page.hold(text);
    if (closed) this.references.cite(closed, `${name}:${closed.line}`);
  }
}
