/** indxbib: makes a .i index. */
import { decodeText } from '../../base/bytes.js';
import { encodeIndex, INDEX_SUFFIX, StringPool, type Recipe } from '../../index/gnu/file.js';
import { Inverter } from '../../index/gnu/invert.js';
import {
  commonKeys,
  commonWordsIn,
  DEFAULT_MATCHING,
  USUAL_MAX_KEYS,
  type GnuKeyRules,
} from '../../index/gnu/keys.js';
import { groffCommonWords } from '../../index/gnu/locate.js';
import { timeOfIndex } from '../../index/stored.js';
import { decodeDocument, readInput } from '../../records/decode.js';
import { checkBibliography } from '../../records/formats.js';
import { Proofreader } from '../../records/slips.js';
import { sourceOf } from '../../records/source.js';
import { Progress } from '../../system/progress.js';
import { Run } from '../../system/run.js';
import type { System } from '../../system/system.js';
import { CommandLine, printVersion, usageError } from './getopt.js';

const MAX_SLOTS = 1 << 24;

function isPrime(number: number): boolean {
  for (let divisor = 2; divisor * divisor <= number; divisor++) if (number % divisor === 0) return false;
  return true;
}

function slotsFor(line: CommandLine): number {
  let slots = line.number('h', 997, 1, MAX_SLOTS);
  while (!isPrime(slots)) slots++;
  return slots;
}

/** Without groff's list of common words, and without -c, no word is left out for being common. */
function recipeFor(line: CommandLine, { files }: System): Recipe & GnuKeyRules {
  const commonFile = line.last('c') ?? groffCommonWords(files) ?? '';
  const wanted = line.number('n', 100, 0);
  const words = commonFile === '' || wanted === 0 ? [] : commonWordsIn(files, commonFile).slice(0, wanted);
  const truncate = line.number('t', DEFAULT_MATCHING.truncate, 1);
  return {
    folder: line.last('d') ?? files.resolve('.'),
    commonFile,
    commonCount: words.length,
    common: commonKeys(words, truncate),
    slots: slotsFor(line),
    ignore: line.last('i') ?? DEFAULT_MATCHING.ignore,
    truncate,
    shortest: line.number('l', 3, 0),
  };
}

/** The names that -f lists, one to a line. */
function listedFiles(run: Run, line: CommandLine): string[] {
  const [list, another] = line.all('f');
  if (list === undefined) return [];
  if (another !== undefined) throw usageError('-f may be given only once');
  return decodeText(decodeDocument(run, ...readInput(run, list))).match(/[^\n]+/g) ?? [];
}

/** Runs GNU indxbib with the arguments that the command takes. If it fails, an old index stays as it was. */
export function gnuIndxbib(args: readonly string[], system: System): number {
  const { files } = system;
  const line = new CommandLine(args, 'w', 'cdfhiklnot');
  if (line.has('v')) return printVersion('indxbib', system);
  if (line.operands.length === 0 && !line.has('f')) throw usageError('no files to index');
  const run = new Run(system, 'gnu indxbib');
  const recipe = recipeFor(line, system);
  const pool = new StringPool(recipe);
  const paths = [...listedFiles(run, line), ...line.operands];
  const bytes = paths.reduce((sum, path) => sum + (files.stat(path)?.size ?? 0), 0);
  const inverter = new Inverter(recipe, line.number('k', USUAL_MAX_KEYS, 1), bytes);
  const progress = new Progress(system.stderr, 'indexing');
  try {
    paths.forEach((path, done) => {
      const source = sourceOf(path, files.readFile(path));
      if (line.has('w')) inverter.addWhole(pool.add(path), source);
      else {
        checkBibliography(path, source.bytes);
        new Proofreader(run).read(source);
        inverter.addRecords(pool.add(path), source, (part) => progress.update(done + part, paths.length));
      }
      progress.update(done + 1, paths.length);
    });
  } finally {
    progress.clear();
  }
  const path = (line.last('o') ?? line.operands[0] ?? 'Ind') + INDEX_SUFFIX;
  files.replace([{ path, data: encodeIndex(inverter.finish(), pool), mtime: timeOfIndex(system, paths) }]);
  return 0;
}
