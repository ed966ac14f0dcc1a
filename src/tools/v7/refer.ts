/** refer: copies documents, and replaces each citation with a mark and a reference. */
import { encodeText, toByteString, type ByteString } from '../../base/bytes.js';
import { hasCode } from '../../base/errors.js';
import { copyDocument } from '../../cite/classic/document.js';
import { References } from '../../cite/classic/references.js';
import { RecordLookup } from '../../cite/lookup.js';
import { Printer } from '../../cite/printer.js';
import { V7Dialect } from '../../cite/v7/dialect.js';
import { DEFAULT_DATABASE } from '../../index/lesk/format.js';
import { decodeDocument, readInput } from '../../records/decode.js';
import { checkSize, MAX_DOCUMENT_BYTES } from '../../records/limits.js';
import { Catalog } from '../../search/catalog.js';
import { sixLetterRule } from '../../search/query.js';
import { keepsV7Refer, referAsV7 } from '../../strict/refer.js';
import { Run, type Mode } from '../../system/run.js';
import type { System } from '../../system/system.js';
import { classicFlags, dialectFor, type ClassicOptions } from '../classic-flags.js';
import { readFlags, type Draft } from '../flags.js';
import { withoutIndexFiles } from '../operands.js';

export type ReferOptions = ClassicOptions;

/** A document's name and text. With no path, standard input is read. */
function readDocument(run: Run, path?: string): [string, ByteString] {
  let name: string, bytes: Buffer;
  try {
    [name, bytes] =
      path === '-' && run.keeps('flag-values')
        ? [path, run.system.files.readFile(path)]
        : readInput(run, path ?? '-');
  } catch (error) {
    if (path === undefined || !hasCode(error, 'NOT_FOUND', 'DENIED', 'NOT_A_DIRECTORY')) throw error;
    return run.fail(`Can't read ${encodeText(path)}`, error.code, error.message);
  }
  checkSize(name, 'the document', bytes.length, MAX_DOCUMENT_BYTES);
  return [name, run.keeps('encodings') ? toByteString(bytes) : decodeDocument(run, name, bytes)];
}

/** Writes the documents to standard output, and returns the exit status: 1 if a citation is unresolved. */
export function refer(system: System, options: ReferOptions = {}): number {
  const run = new Run(system, 'refer', options);
  const { databases = [], defaultDatabase = true } = options;
  const documents = withoutIndexFiles(run, options.documents ?? []);
  const names = defaultDatabase ? [...databases, DEFAULT_DATABASE] : databases;
  const cite = (references: References): void => {
    for (const path of documents.length > 0 ? documents : [undefined])
      copyDocument(run, references, ...readDocument(run, path));
    references.end();
  };
  if (keepsV7Refer(run)) return run.finish(() => referAsV7(run, options, names, cite));

  const catalog = new Catalog(run);
  const printer = Printer.of(run);
  try {
    const lookup = new RecordLookup(run, catalog.inTurn(names), sixLetterRule(run, true));
    cite(new References(run, printer, new V7Dialect(run, options), lookup));
  } finally {
    catalog.close();
    printer.flush();
  }
  return run.diagnostics.status;
}

/** refer with its historical arguments. */
export function referCommand(system: System, args: readonly string[], mode: Mode): number {
  const run = new Run(system, 'refer', mode);
  const options: Draft<ReferOptions> = { ...mode };
  options.documents = readFlags(run, args, classicFlags(run, options), dialectFor);
  return refer(system, options);
}
