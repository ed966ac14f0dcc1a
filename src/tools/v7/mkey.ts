/** mkey: turns files into lines of a tag, a tab, and keys. */
import { hasCode, V7ReferError } from '../../base/errors.js';
import { readFlags, type Draft } from '../flags.js';
import { ByteWriter } from '../../base/growable.js';
import { TagWriter } from '../../index/lesk/tag.js';
import { Run, type Mode } from '../../system/run.js';
import { within } from '../../system/path.js';
import { openBytes } from '../../system/memory.js';
import { readAll, type OpenFile, type Output, type System } from '../../system/system.js';
import { LF, SPACE, TAB } from '../../base/ascii.js';
import { decodeText, encodeText, toByteString } from '../../base/bytes.js';
import type { Items } from '../../index/keys/items.js';
import { KEY_LENGTH, spell } from '../../index/keys/key-code.js';
import { KeyReader, type Origin } from '../../index/keys/reader.js';
import type { KeyOptions } from '../../index/keys/rules.js';

export interface MkeyOptions extends KeyOptions, Mode {
  /** With none, standard input is read. */
  readonly files?: readonly string[];
  /** -f: a file that lists the files, one to a line. */
  readonly fileList?: string;
  /** -s makes this false: keys alone, for a search. */
  readonly tags?: boolean;
}

/** When another tool runs mkey: the folder that it runs it in, and how many files it leaves open. */
type KeyJob = MkeyOptions & { readonly folder?: string; readonly inheritedFiles?: number };

/** Writes a batch of items as mkey's lines; without `tags`, keys alone. */
function writeKeyLines(items: Items, tags: TagWriter | undefined, out: ByteWriter): void {
  const { keys, keyEnds } = items;
  out.reserve(items.count * (tags?.maxBytes ?? 0) + items.keyCount * (KEY_LENGTH + 1));
  for (let item = 0, at = 0; item < items.count; item++) {
    if (tags) {
      tags.write(items.starts[item], items.lengths[item], out);
      out.byte(TAB);
    }
    for (; at < keyEnds[item]; at++) {
      spell(keys[at], out);
      out.byte(SPACE);
    }
    out.bytes[out.length - 1] = LF;
  }
}

/** Opens a file that was named as an argument. */
export function openNamedFile(run: Run, name: string): OpenFile {
  try {
    return run.system.files.open(name);
  } catch (error) {
    if (!hasCode(error, 'NOT_FOUND', 'DENIED', 'NOT_A_DIRECTORY')) throw error;
    return run.fail(`No file ${encodeText(name)}`, error.code, error.message);
  }
}

function listedFiles(run: Run, list: string): string[] {
  const bytes = run.system.files.readFile(list);
  if (run.keeps('line-ends'))
    return (
      toByteString(bytes)
        .match(/[^\n]+/g)
        ?.map(decodeText) ?? []
    );
  return decodeText(run.decoder.document(list, bytes)).match(/[^\n]+/g) ?? [];
}

/** Each file to be read, with the name for its tags. */
function* inputsOf(
  run: Run,
  { files = [], fileList, folder = '' }: KeyJob,
): Generator<[string, OpenFile, Origin]> {
  if (fileList === undefined) {
    if (files.length === 0) yield ['', openBytes(readAll(run.system.stdin), 0), 'standard input'];
    for (const name of files) yield [name, openNamedFile(run, within(folder, name)), 'argument'];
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
    yield [name, file, 'list'];
  }
}

/** mkey's work, written to `output`. */
export function makeKeys(run: Run, options: KeyJob, output: Output): void {
  const { tags = true, wholeFile = false } = options;
  const reader = new KeyReader(run, { ...options, quiet: output.isTerminal, bibliography: tags });
  const lines = new ByteWriter();
  for (const [name, file, origin] of inputsOf(run, options)) {
    const tagWriter = tags ? new TagWriter(run, name, wholeFile) : undefined;
    const print = (items: Items): void => {
      lines.length = 0;
      writeKeyLines(items, tagWriter, lines);
      output.write(lines.written());
    };
    reader.read(name || 'standard input', file, print, origin);
  }
  reader.reportLosses();
}

/** Writes keys to standard output, and returns the exit status. */
export function mkey(system: System, options: MkeyOptions = {}): number {
  const run = new Run(system, 'mkey', options);
  return run.finish(() => makeKeys(run, options, system.stdout));
}

/** mkey with its historical arguments. */
export function mkeyCommand(system: System, args: readonly string[], mode: Mode): number {
  const options: Draft<MkeyOptions> = { ...mode };
  options.files = readFlags(new Run(system, 'mkey', mode), args, {
    c: (flag) => (options.commonFile = flag.value()),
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
