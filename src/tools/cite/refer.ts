/** refer: copies documents, and replaces each citation with a mark and a reference. */
import { hasCode } from '../../errors.js';
import { Run, type Mode } from '../run.js';
import { DEFAULT_DATABASE, Searcher } from '../search/searcher.js';
import { readAll, type System } from '../system/system.js';
import { encodeText, toByteString, type ByteString } from '../text/bytes.js';
import { checkSize, MAX_DOCUMENT_BYTES } from '../text/limits.js';
import { stringAt } from './fields.js';
import { Letters } from './letters.js';
import { RecordLookup } from './lookup.js';
import { Page } from './page.js';
import { References, type ReferenceStyle } from './references.js';
import { chomp, DocumentScanner, withoutStrayBlanks, type Citation } from './scan.js';
import { V7Lookup } from './v7-lookup.js';

export interface ReferOptions extends ReferenceStyle, Mode {
  /** With none, standard input is read. */
  readonly documents?: readonly string[];
  /** -p: indexes or bibliographies, searched in this order. */
  readonly databases?: readonly string[];
  /** -n makes this false: whether /usr/dict/papers/Ind is searched last. */
  readonly defaultDatabase?: boolean;
}

function openDocument(run: Run, path: string | undefined): DocumentScanner {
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
class DocumentPass {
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
    if (line.startsWith('.R1') && /^\.R1\s/.test(line) && run.mends('diagnostics')) {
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
    const { line, opening, body, closing } = citation;
    const inner = body.findLastIndex((text) => text.startsWith('.['));
    if (closing !== undefined && inner < 0) return withoutStrayBlanks(citation);
    const before =
      inner < 0
        ? 'the end of the file'
        : `the .[ on line ${line + 1 + body.findIndex((text) => text.startsWith('.['))}`;
    this.run.diagnostics.fail(`${this.scanner.name}:${line}: this .[ has no .] before ${before}`);
    this.references.closeMark();
    const copied = closing === undefined ? body : body.slice(0, inner);
    for (const text of [`.[${opening}\n`, ...copied]) this.page.hold(text);
    if (closing === undefined) return undefined;
    return withoutStrayBlanks({
      line: line + 1 + inner,
      opening: chomp(body[inner]).slice(2),
      body: body.slice(inner + 1),
      closing,
    });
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

/** Writes the documents to standard output, and returns the exit status: 1 if a citation is unresolved. */
export function refer(system: System, options: ReferOptions = {}): number {
  const run = new Run(system, 'refer', options);
  const { documents = [], databases = [], defaultDatabase = true, collect, sort, labels } = options;
  const names = defaultDatabase ? [...databases, DEFAULT_DATABASE] : databases;
  const renumbers = sort !== undefined && !labels;

  const searcher = new Searcher(run, { program: 'refer', sorting: renumbers });
  const { v7 } = searcher;
  v7.scratchFiles = Number(collect || sort !== undefined) + Number(renumbers);
  // With no list, there is a scratch file for the footnotes of adjacent citations.
  const letters = new Letters(run, () => 3 + Math.max(v7.scratchFiles, 1) + v7.mostFiles);
  const lookup = run.keeps('ambiguous-citation')
    ? new V7Lookup(searcher, names, letters)
    : new RecordLookup(searcher, names);
  const page = new Page(run, renumbers);
  const references = new References(run, options, lookup, page, letters);
  return run.finish(() => {
    try {
      if (names.length > 20 && run.keeps('fixed-buffers')) run.stop("V7's refer has room for 20 databases");
      for (const path of documents.length > 0 ? documents : [undefined]) {
        new DocumentPass(run, openDocument(run, path), page, references).copy();
      }
      references.end();
    } catch (error) {
      if (!hasCode(error, 'CLOSED_PIPE')) page.abandon(v7.outputIsLost);
      throw error;
    } finally {
      searcher.close();
    }
  });
}
