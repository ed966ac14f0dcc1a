/** One run of refer: the state that lasts from one document to the next. */
import type { Diagnostics } from '../../system/diagnostics.js';
import { Run } from '../../system/run.js';
import { readAll, type System } from '../../system/system.js';
import type { ByteString } from '../../base/bytes.js';
import type { Decoder } from '../../records/decoder.js';
import { checkBibliography, recordsOf } from '../../records/records.js';
import { sourceOf } from '../../records/source.js';
import { attempt } from './attempt.js';
import { Interpreter } from './commands/interpreter.js';
import { Settings } from './commands/settings.js';
import { ReferenceList } from './list.js';
import { Printer } from './printer.js';
import { fromFirstField } from './request.js';
import { Resolver } from './resolver.js';

export const STANDARD_INPUT = '-';

/** troff would complain of these, and GNU refer drops them. */
const CONTROL_CHARACTERS = /[\0\v\x0e-\x1f]/g;

export class Session {
  readonly settings = new Settings();
  readonly list = new ReferenceList(this.settings);
  readonly diagnostics: Diagnostics;
  readonly printer: Printer;
  readonly resolver: Resolver;
  readonly interpreter: Interpreter;
  private readonly decoder: Decoder;
  /**
   * GNU refer stops accumulating if its first list is empty, as when a .R1 block comes between -e and the
   * first citation. So do we, and say so at the next citation.
   */
  accumulation: 'fragile' | 'lost' | 'lasting' = 'fragile';

  constructor(private readonly system: System) {
    const { settings } = this;
    const { files } = system;
    const run = new Run(system, 'gnu refer');
    const { diagnostics } = run;
    this.diagnostics = diagnostics;
    this.decoder = run.decoder;
    this.printer = new Printer(system.stdout, settings);
    this.resolver = new Resolver(settings, this.list, run);
    this.interpreter = new Interpreter({
      settings,
      files,
      diagnostics,
      readText: (path) => this.readText(path),
      database: (path) => this.resolver.databases.add(path),
      bibliography: (paths) => this.bibliography(paths),
    });
  }

  readText(path: string): ByteString {
    return this.withoutControls(path, this.decoder.document(shownName(path), this.read(path)));
  }

  /** Cites every record of a file. */
  citeAll(path: string): void {
    const bytes = this.read(path);
    checkBibliography(shownName(path), bytes);
    const source = sourceOf(shownName(path), bytes);
    for (const { start, length } of recordsOf(source)) {
      const lines = this.decoder.record(
        source.name,
        start,
        bytes.subarray(start, start + length),
        source.encoding,
      );
      // A line that starts with .] ends a record too.
      for (const fields of this.withoutControls(path, lines)
        .split(/^\.\].*\n/m)
        .map(fromFirstField)) {
        if (fields !== '') this.resolver.resolve({ flags: '', query: '', fields }, path);
      }
      this.printReferences();
    }
  }

  /** Prints the references cited since the last call, unless they are being accumulated. */
  printReferences(): void {
    if (!this.settings.accumulate) for (const troff of this.list.takeEach()) this.printer.print(troff);
  }

  /** Prints the text that has waited for its labels, and then the accumulated references. */
  printList(): void {
    if (!this.settings.accumulate) return;
    if (this.list.isEmpty && this.accumulation !== 'lasting') {
      this.accumulation = 'lost';
      this.settings.accumulate = false;
      return;
    }
    this.accumulation = 'lasting';
    const list = this.list.takeList();
    this.printer.release();
    for (const troff of list) this.printer.print(troff);
  }

  private bibliography(paths: readonly string[]): void {
    const { accumulate, labelInText } = this.settings;
    this.settings.labelInText = false;
    if (!accumulate) this.printer.print('.]<\n');
    for (const path of paths) attempt(this.diagnostics, () => this.citeAll(path));
    if (accumulate) this.printList();
    else this.printer.print('.]>\n');
    this.settings.labelInText = labelInText;
  }

  private read(path: string): Buffer {
    return path === STANDARD_INPUT ? readAll(this.system.stdin) : this.system.files.readFile(path);
  }

  private withoutControls(path: string, text: ByteString): ByteString {
    const clean = text.replace(CONTROL_CHARACTERS, '');
    if (clean.length < text.length) {
      this.diagnostics.warnOnce(`controls ${path}`, `${shownName(path)}: control characters are dropped`);
    }
    return clean;
  }
}

export function shownName(path: string): string {
  return path === STANDARD_INPUT ? '<standard input>' : path;
}
