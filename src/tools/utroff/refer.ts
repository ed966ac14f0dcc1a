/** Utroff's refer: copies documents, and replaces each citation with a mark and a reference. */
import { RecordLookup } from '../../cite/lookup.js';
import { DEFAULT_DATABASE } from '../../index/lesk/format.js';
import { Run } from '../../system/run.js';
import { Searcher } from '../../search/searcher.js';
import type { System } from '../../system/system.js';
import { printBibliography, type UtroffAnnotation } from '../../cite/utroff/bibliography.js';
import { DocumentPass } from '../../cite/utroff/document.js';
import { Page } from '../../cite/utroff/page.js';
import { readText } from '../../cite/utroff/records.js';
import { References } from '../../cite/utroff/references.js';
import { isLabelled, isSorted, type UtroffStyle } from '../../cite/utroff/style.js';

export interface UtroffReferOptions extends UtroffStyle {
  /** With none, or for `-`, standard input is read. */
  readonly documents?: readonly string[];
  /** -p: V7 indexes or bibliographies, searched in this order, and then the one that REFER names. */
  readonly databases?: readonly string[];
  /** -n makes this false: whether /usr/dict/papers/Ind is searched last, when REFER is not set. */
  readonly defaultDatabase?: boolean;
  /** -B: the documents are databases, and every record is printed. */
  readonly bibliography?: UtroffAnnotation;
}

/** Writes the documents to standard output, and returns the exit status: 1 if a citation is unresolved. */
export function utroffRefer(system: System, options: UtroffReferOptions = {}): number {
  const run = new Run(system, 'utroff refer');
  const { documents = [], databases = [], defaultDatabase = true, bibliography } = options;
  const last = system.env.REFER || (defaultDatabase ? DEFAULT_DATABASE : undefined);
  const style = { ...options, bare: options.bare ?? (bibliography && ('all' as const)) };
  if ((style.firstNumber ?? 1) !== 1 && isSorted(style) && !isLabelled(style))
    run.advise('-f has no effect on a sorted list, which is numbered from 1');

  const searcher = new Searcher(run, { program: 'refer' });
  const lookup = new RecordLookup(searcher, last === undefined ? databases : [...databases, last]);
  const page = new Page(system.stdout, style);
  const references = new References(run, style, lookup, page);
  const pass = new DocumentPass(run, page, references);
  try {
    for (const path of documents.length > 0 ? documents : ['-']) {
      const file = readText(run, path, bibliography !== undefined);
      if (bibliography) printBibliography(run, references, file, bibliography);
      else pass.copy(file.name, file.text);
    }
    references.end();
  } finally {
    searcher.close();
  }
  return run.diagnostics.status;
}
