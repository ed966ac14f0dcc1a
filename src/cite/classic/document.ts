/** A document for V7's refer: its lines go to the page, and its citations to the references. */
import { hasCode } from '../../base/errors.js';
import type { Run } from '../../system/run.js';
import { readAll } from '../../system/system.js';
import { encodeText, toByteString, type ByteString } from '../../base/bytes.js';
import { checkSize, MAX_DOCUMENT_BYTES } from '../../records/limits.js';
import { stringAt } from '../v7/fields.js';
import type { Page } from './page.js';
import type { References } from './references.js';
import { chomp, closedPart, DocumentScanner, type Citation } from '../scan.js';

export function openDocument(run: Run, path: string | undefined): DocumentScanner {
  const isInput = path === undefined || (path === '-' && run.mends('flag-values'));
  const name = isInput ? 'standard input' : path;
  let bytes: Buffer;
  try {
    bytes = isInput ? readAll(run.system.stdin) : run.system.files.readFile(name);
  } catch (error) {
    if (!hasCode(error, 'NOT_FOUND', 'DENIED', 'NOT_A_DIRECTORY')) throw error;
    const advice = name.startsWith('-') ? '; flags come before the documents' : '';
    return run.fail(`Can't read ${encodeText(name)}`, error.code, error.message + advice);
  }
  checkSize(name, 'the document', bytes.length, MAX_DOCUMENT_BYTES);
  return new DocumentScanner(
    name,
    run.keeps('encodings') ? toByteString(bytes) : run.decoder.document(name, bytes),
  );
}

/** One pass over one document. */
export class DocumentPass {
  /** V7 does not count the lines inside citations. */
  private uncounted = 0;

  constructor(
    private readonly run: Run,
    private readonly scanner: DocumentScanner,
    private readonly page: Page,
    private readonly references: References,
  ) {}

  copy(): void {
    const { scanner } = this;
    for (;;) {
      if (scanner.atCitation()) this.cite(scanner.takeCitation());
      else {
        const line = scanner.take();
        if (line === undefined) return;
        this.text(line);
      }
    }
  }

  private text(line: ByteString): void {
    const { run, scanner } = this;
    if (/^\.R1\s/.test(line) && run.mends('diagnostics')) {
      const advice = 'this is a command block of GNU refer, which V7 copies unread; use "v7refer gnu refer"';
      run.diagnostics.warnOnce('.R1', `${scanner.name}:${scanner.lineNumber}: .R1: ${advice}`);
    }
    this.page.hold(run.keeps('encodings') ? stringAt(line, 0) : line);
  }

  private cite(found: Citation): void {
    const { run, scanner } = this;
    this.uncounted += found.body.length + 1;
    const citation = run.keeps('unclosed-citation') ? this.closedAsV7(found) : this.closed(found);
    if (!citation) return;
    const isFollowed = scanner.atCitation();
    const place = `${scanner.name}:${citation.line}`;
    this.references.cite(citation, {
      place,
      isFollowed,
      onMark: () => isFollowed && this.checkNextOpening(),
    });
  }

  /** A citation that was never closed is reported, and its lines are copied as they are. */
  private closed(citation: Citation): Citation | undefined {
    const { unclosed, closed } = closedPart(citation);
    if (unclosed.length === 0) return closed;
    const before = closed ? `the .[ on line ${closed.line}` : 'the end of the file';
    this.run.diagnostics.fail(`${this.scanner.name}:${citation.line}: this .[ has no .] before ${before}`);
    this.references.closeMark();
    for (const text of unclosed) this.page.hold(text);
    return closed;
  }

  /** V7 takes the last line of the file for the closing bracket. */
  private closedAsV7(citation: Citation): Citation {
    if (citation.closing !== undefined) return citation;
    const last = citation.body.at(-1) ?? '';
    if (last.length < 2 || !last.endsWith('\n'))
      this.run.stop(`${this.scanner.name}:${citation.line}: V7 closes this citation with stray memory`);
    return { ...citation, closing: chomp(last).slice(2) };
  }

  /** Adjacent citations share the first one's opening. */
  private checkNextOpening(): void {
    const { run, scanner } = this;
    const next = scanner.peek() ?? '';
    if (run.mends('diagnostics')) {
      if (next.trim() === '.[') return;
      run.advise(
        `${scanner.name}:${scanner.lineNumber + 1}: the text after .[ is ignored, because this citation joins the one before`,
      );
    } else if (next !== '.[\n') {
      run.sayAsV7(
        `File ${encodeText(scanner.name)}, line ${scanner.lineNumber - this.uncounted}- punctuation ignored from: ${next}`,
      );
    }
  }
}
