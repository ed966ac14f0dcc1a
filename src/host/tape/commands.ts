/** `tape create`, `tape list` and `tape extract`. Each returns its exit status. */
import * as paths from 'node:path';
import { gunzipSync } from 'node:zlib';
import { hasCode, V7ReferError } from '../../base/errors.js';
import { counted } from '../../base/phrases.js';
import { isGzip } from '../../pdp11/container.js';
import { decodeTape } from '../../pdp11/tape.js';
import { Diagnostics } from '../../system/diagnostics.js';
import { checkOutput, writeOutput, type OutputRule } from '../../system/output.js';
import { readAll, type System } from '../../system/system.js';
import { createTape, MAX_TAPE_BYTES } from '../../tools/tape/create.js';
import { longLine, shownName, summaryOf } from '../../tools/tape/listing.js';
import { readTape, type TapeEntry } from '../../tools/tape/read.js';
import { Destination, namesAlong } from './destination.js';
import { Gatherer } from './gather.js';

export interface TapeCommandOptions {
  readonly directory?: string;
  readonly mtime?: number;
  readonly file?: number;
  readonly long?: boolean;
  readonly json?: boolean;
  readonly verbose?: boolean;
  readonly force?: boolean;
}

/** `tape create refs more`, with the tape's name forgotten, must not destroy refs. */
const A_TAPE: OutputRule['kind'] = {
  name: 'a tape',
  recognises: (head) => Boolean(decodeTape(head).next().value?.records),
};

export function create(system: System, tape: string, sources: string[], options: TapeCommandOptions): number {
  const diagnostics = new Diagnostics(system.stderr, 'tape create');
  const rule = { force: options.force, kind: A_TAPE };
  checkOutput(system.files, tape, rule);
  const gatherer = new Gatherer(diagnostics, tape === '-' ? undefined : system.files.resolve(tape));
  const base = system.files.resolve(options.directory ?? '.');
  for (const source of sources) {
    const [, lead, path] = /^((?:\/|\.\.(?:\/|$))*)(.*)$/s.exec(paths.posix.normalize(source)) ?? [];
    if (lead) diagnostics.warnOnce(lead, `names go on the tape without their leading ${lead}`);
    gatherer.add(paths.resolve(base, source), namesAlong(path).join('/'));
  }
  const files = gatherer.files.map((file) => ({ ...file, mtime: options.mtime ?? file.mtime }));
  if (files.length === 0)
    throw new V7ReferError('BAD_INPUT', `${tape}: not written: there is no file to put on it`);
  writeOutput(system, tape, createTape(files), rule);
  const told = tape === '-' ? system.stderr : system.stdout;
  if (options.verbose) for (const { path } of files) told.write(`${shownName(path)}\n`);
  if (tape === '-') return diagnostics.status;
  told.write(
    `${tape}: ${counted(files.length, 'file')}. In SIMH: attach tm0 ${tape}   In V7: tar xbf 20 /dev/rmt0\n`,
  );
  return diagnostics.status;
}

function unpacked(tape: string, bytes: Buffer): Buffer {
  if (!isGzip(bytes)) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: MAX_TAPE_BYTES });
  } catch (error) {
    const cause = error instanceof RangeError ? 'holds more than 1 GiB' : (error as Error).message;
    throw new V7ReferError('BAD_TAPE', `${tape}: cannot unpack the gzip file: ${cause}`);
  }
}

function plain(path: string): string {
  return namesAlong(path).join('/');
}

/** Shows `visit` every entry, and whether `names` ask for it. Damage and missing names are failures. */
function scan(
  system: System,
  tape: string,
  { names, file, diagnostics }: { names: string[]; file?: number; diagnostics: Diagnostics },
  visit: (entry: TapeEntry, wanted: boolean) => void,
): number {
  const bytes = unpacked(tape, tape === '-' ? readAll(system.stdin) : system.files.readFile(tape));
  const unseen = new Set(names);
  const skipped: number[] = [];
  try {
    for (const entry of readTape(bytes, { name: tape, file, onSkip: (number) => skipped.push(number) })) {
      const asked = names.filter(
        (name) => !plain(name) || `${plain(entry.path)}/`.startsWith(`${plain(name)}/`),
      );
      for (const name of asked) unseen.delete(name);
      visit(entry, names.length === 0 || asked.length > 0);
    }
    if (skipped.length > 0) {
      diagnostics.warn(
        `${tape}: passed over ${counted(skipped.length, 'file')} not in tar format, from file ${skipped[0]}`,
      );
    }
    for (const name of unseen) diagnostics.fail(`${name}: not on ${tape}`);
  } catch (error) {
    if (!hasCode(error, 'BAD_TAPE')) throw error;
    diagnostics.fail(error.message);
  }
  return diagnostics.status;
}

export function list(system: System, tape: string, names: string[], options: TapeCommandOptions): number {
  const diagnostics = new Diagnostics(system.stderr, 'tape list');
  const summaries: object[] = [];
  const status = scan(system, tape, { names, file: options.file, diagnostics }, (entry, wanted) => {
    if (!wanted) return;
    if (options.json) summaries.push(summaryOf(entry));
    else system.stdout.write(`${options.long ? longLine(entry) : shownName(entry.path)}\n`);
  });
  if (options.json) system.stdout.write(`${JSON.stringify(summaries, null, 2)}\n`);
  return status;
}

/** A file that has gone by on the tape, and the names under which it is now on the host. */
interface Passed {
  readonly entry: TapeEntry;
  readonly written: Set<string>;
}

function extractEntry(destination: Destination, entry: TapeEntry, file: Passed | undefined): void {
  const { path, kind, linkTo } = entry;
  if (kind === 'directory') return destination.makeFolder(path);
  if (!file) {
    const cause =
      kind === 'link' ? `it links to ${linkTo}, which is not before it on the tape` : 'not an ordinary file';
    throw new V7ReferError('BAD_INPUT', `${path}: not written: ${cause}`);
  }
  const [written] = file.written;
  if (written === undefined) destination.write(path, file.entry);
  else destination.link(path, written);
  file.written.add(plain(path));
}

export function extract(system: System, tape: string, names: string[], options: TapeCommandOptions): number {
  const diagnostics = new Diagnostics(system.stderr, 'tape extract');
  const passed = new Map<string, Passed>();
  let destination: Destination | undefined;
  return scan(system, tape, { names, file: options.file, diagnostics }, (entry, wanted) => {
    const { path, kind, linkTo = '' } = entry;
    const linked = kind === 'link' ? passed.get(plain(linkTo)) : undefined;
    const file = kind === 'file' ? { entry, written: new Set<string>() } : linked;
    if (file) {
      passed.get(plain(path))?.written.delete(plain(path));
      passed.set(plain(path), file);
    }
    if (!wanted) return;
    destination ??= new Destination(system.files.resolve(options.directory ?? '.'));
    if (path.startsWith('/')) diagnostics.warnOnce('/', 'names are extracted without their leading /');
    try {
      extractEntry(destination, entry, file);
    } catch (error) {
      if (!(error instanceof V7ReferError) || error.code === 'NO_SPACE') throw error;
      return diagnostics.fail(error.message);
    }
    if (options.verbose) system.stdout.write(`${shownName(path)}\n`);
  });
}
