/** mkey: turns files into lines of a tag, a tab, and keys. */
import { encodeText } from '../../base/bytes.js';
import { V7ReferError } from '../../base/errors.js';
import type { KeyOptions } from '../../index/keys/rules.js';
import { listKeys, openNamedFile } from '../../index/lesk/listing.js';
import { TagWriter } from '../../index/lesk/tag.js';
import { keyReader } from '../../strict/keys.js';
import { openBytes } from '../../system/memory.js';
import { within } from '../../system/path.js';
import { Run, type Mode } from '../../system/run.js';
import { readAll, type OpenFile, type Output, type System } from '../../system/system.js';
import { readFlags, type Draft } from '../flags.js';
import { withoutIndexFiles, listedFiles } from '../operands.js';
import { wordFlags } from './key-flags.js';

export interface MkeyOptions extends KeyOptions, Mode {
  /** With none, standard input is read. */
  readonly files?: readonly string[];
  /** -f: a file that lists the files, one to a line. */
  readonly fileList?: string;
  /** -s makes this false: keys alone, for a search. */
  readonly tags?: boolean;
}

/** Another tool may run mkey in a folder. */
type KeyJob = MkeyOptions & { readonly folder?: string };

/** Each file to be read, with the name for its tags. */
function* inputsOf(run: Run, { files = [], fileList, folder = '' }: KeyJob): Generator<[string, OpenFile]> {
  if (fileList === undefined) {
    if (files.length === 0) yield ['', openBytes(readAll(run.system.stdin), 0)];
    for (const name of files)
      yield [name === '-' && run.mends('flag-values') ? '' : name, openNamedFile(run, within(folder, name))];
    return;
  }
  for (const name of listedFiles(run, fileList)) {
    let file: OpenFile;
    try {
      file = run.system.files.open(name);
    } catch (error) {
      if (!(error instanceof V7ReferError)) throw error;
      if (run.keeps('diagnostics')) run.sayAsV7(`Can't read ${encodeText(name)}\n`);
      else run.diagnostics.fail(`${error.message} (listed in ${fileList})`);
      continue;
    }
    yield [name, file];
  }
}

/** mkey's work, written to `output`. */
export function makeKeys(run: Run, options: KeyJob, output: Output): void {
  const { tags = true, wholeFile = false } = options;
  const origin =
    options.fileList !== undefined ? 'list' : options.files?.length ? 'argument' : 'standard input';
  const reader = keyReader(run, { ...options, quiet: output.isTerminal, bibliography: tags }, origin);
  for (const [name, file] of inputsOf(run, options)) {
    const tagger = tags ? new TagWriter(run, name, wholeFile) : undefined;
    listKeys(reader, name || 'standard input', file, tagger, output);
  }
  reader.reportLosses();
}

/** Writes keys to standard output, and returns the exit status. */
export function mkey(system: System, options: MkeyOptions = {}): number {
  const run = new Run(system, 'mkey', options);
  const files = options.files && withoutIndexFiles(run, options.files);
  return run.finish(() => makeKeys(run, { ...options, files }, system.stdout));
}

/** mkey with its historical arguments. */
export function mkeyCommand(system: System, args: readonly string[], mode: Mode): number {
  const options: Draft<MkeyOptions> = { ...mode };
  options.files = readFlags(new Run(system, 'mkey', mode), args, {
    ...wordFlags(options),
    f: (flag) => (options.fileList = flag.value()),
    i: (flag) => (options.ignoredFields = flag.value()),
    k: (flag) => (options.maxKeys = flag.number()),
    l: (flag) => (options.minLength = flag.number()),
    n: (flag) => (options.commonCount = flag.number()),
    s: () => (options.tags = false),
    w: () => (options.wholeFile = true),
  });
  return mkey(system, options);
}
