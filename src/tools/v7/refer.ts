/** refer: copies documents, and replaces each citation with a mark and a reference. */
import { hasCode } from '../../base/errors.js';
import { DEFAULT_DATABASE } from '../../index/lesk/format.js';
import { Run, type Mode } from '../../system/run.js';
import { Searcher } from '../../search/searcher.js';
import type { System } from '../../system/system.js';
import { DocumentPass, openDocument } from '../../cite/classic/document.js';
import { Letters } from '../../cite/v7/letters.js';
import { RecordLookup } from '../../cite/lookup.js';
import { Page } from '../../cite/classic/page.js';
import { References, type ReferenceStyle } from '../../cite/classic/references.js';
import { V7Lookup } from '../../strict/lookup.js';

export interface ReferOptions extends ReferenceStyle, Mode {
  /** With none, standard input is read. */
  readonly documents?: readonly string[];
  /** -p: indexes or bibliographies, searched in this order. */
  readonly databases?: readonly string[];
  /** -n makes this false: whether /usr/dict/papers/Ind is searched last. */
  readonly defaultDatabase?: boolean;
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
