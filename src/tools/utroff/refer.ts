/** Utroff's refer: copies documents, and replaces each citation with a mark and a reference. */
import { copyDocument } from '../../cite/classic/document.js';
import { References } from '../../cite/classic/references.js';
import { RecordLookup } from '../../cite/lookup.js';
import { Printer } from '../../cite/printer.js';
import { printBibliography, type UtroffAnnotation } from '../../cite/utroff/bibliography.js';
import { UtroffDialect } from '../../cite/utroff/dialect.js';
import type { UtroffStyle } from '../../cite/utroff/style.js';
import { DEFAULT_DATABASE } from '../../index/lesk/format.js';
import { decodeDocument, readInput } from '../../records/decode.js';
import { Catalog } from '../../search/catalog.js';
import { sixLetterRule } from '../../search/query.js';
import { Run, type Mode } from '../../system/run.js';
import type { System } from '../../system/system.js';
import { classicFlags, dialectFor, type ClassicOptions } from '../classic-flags.js';
import { DETACHED, readFlags, type Draft, type Flag } from '../flags.js';
import { withoutIndexFiles } from '../operands.js';

/** The database that REFER names takes the place of the default one, and is searched despite -n. */
export interface UtroffReferOptions extends UtroffStyle, ClassicOptions {
  /** -B: the documents are databases, and every record is printed. */
  readonly bibliography?: UtroffAnnotation;
}

/** Writes the documents to standard output, and returns the exit status: 1 if a citation is unresolved. */
export function utroffRefer(system: System, options: UtroffReferOptions = {}): number {
  const run = new Run(system, 'utroff refer', options);
  const { documents = [], databases = [], defaultDatabase = true, bibliography } = options;
  const last = system.env.REFER || (defaultDatabase ? DEFAULT_DATABASE : undefined);
  const dialect = new UtroffDialect(run, { ...options, bare: options.bare ?? (bibliography && 'all') });
  if ((options.firstNumber ?? 1) !== 1 && dialect.isSorted && !dialect.isLabelled)
    run.advise('-f has no effect on a sorted list, which is numbered from 1');

  const paths = withoutIndexFiles(run, documents);
  const catalog = new Catalog(run);
  const names = last === undefined ? databases : [...databases, last];
  const lookup = new RecordLookup(run, catalog.inTurn(names), sixLetterRule(run, true));
  const printer = Printer.of(run);
  const references = new References(run, printer, dialect, lookup);
  try {
    for (const path of paths.length > 0 ? paths : ['-']) {
      if (bibliography) printBibliography(run, references, path, bibliography);
      else {
        const [name, bytes] = readInput(run, path);
        copyDocument(run, references, name, decodeDocument(run, name, bytes));
      }
      references.page.release();
    }
    references.end();
  } finally {
    catalog.close();
    printer.flush();
  }
  return run.diagnostics.status;
}

/** `K.KW` as the field K and the macro .KW. A field alone puts a blank line in the macro's place. */
function annotationOf(text: string): UtroffAnnotation {
  const [, field, macro] = /^%?([^.]?)(.*)$/su.exec(text) ?? [];
  return text === '' ? {} : { field: field || undefined, macro };
}

export function utroffReferCommand(system: System, args: readonly string[], mode: Mode): number {
  const run = new Run(system, 'utroff refer', mode);
  const options: Draft<UtroffReferOptions> = { ...mode };
  const handlers: Record<string, (flag: Flag) => unknown> = {
    ...classicFlags(run, options),
    d: (flag) => (options.nameStrings = flag.optional(DETACHED.fields)),
    f: (flag) => (options.firstNumber = flag.number()),
    i: () => (options.iso690 = true),
    B: (flag) => (
      (options.bibliography = annotationOf(flag.optional(DETACHED.annotation))),
      (options.bare = 'all')
    ),
    P: () => (options.movePunctuation = true),
    S: () => (options.science = true),
    '--unicode': () => (options.unicode = true),
  };
  options.documents = readFlags(run, args, handlers, dialectFor);
  return utroffRefer(system, options);
}
