/** verify: a verdict on an index. */
import { hasCode, V7ReferError } from '../../base/errors.js';
import { counted, grouped } from '../../base/phrases.js';
import type { KeyOptions } from '../../index/keys/rules.js';
import { indexPaths } from '../../index/lesk/format.js';
import type { IndexReader } from '../../index/lesk/reader.js';
import { LeskIndex } from '../../index/lesk/stored.js';
import { whyV7CannotFollow } from '../../index/lesk/tag.js';
import { budgetOf, largestTable } from '../../pdp11/budget.js';
import { audit } from '../../search/audit.js';
import { DataFiles } from '../../search/data-file.js';
import { Capture, memorySystem } from '../../system/memory.js';
import { folderOf, within } from '../../system/path.js';
import { Run } from '../../system/run.js';
import { using, type Files, type System } from '../../system/system.js';
import { inv } from '../v7/inv.js';
import { makeKeys } from '../v7/mkey.js';
import { describeDifference } from './difference.js';
import { faultsOf } from './well-formed.js';

const MAX_FAULTS = 5;

export interface IndexCheck {
  readonly name: 'well formed' | 'as V7 would build it' | 'up to date' | 'V7 can use it';
  readonly passed: boolean;
  readonly details: readonly string[];
}

export interface IndexVerdict {
  readonly index: string;
  readonly passed: boolean;
  readonly checks: readonly IndexCheck[];
}

/** What an index says of how it was made. */
export interface Recipe {
  readonly folder: string;
  readonly files: readonly string[];
  readonly slots: number;
  readonly wholeFile: boolean;
  readonly keyFile: boolean;
}

export function recipeOf(index: IndexReader): Recipe {
  const files = new Set<string>();
  let [wholeFile, keyFile] = [false, false];
  for (const { file, span, keys } of index.allTags()) {
    files.add(file);
    wholeFile ||= !span;
    keyFile ||= keys !== undefined;
  }
  return { folder: folderOf(index.base), files: [...files], slots: index.slots, wholeFile, keyFile };
}

/** A check that fails with its faults, or passes with its summary. An error in the files is a fault too. */
function check(name: IndexCheck['name'], summary: string, faults: Iterable<string>): IndexCheck {
  const details: string[] = [];
  try {
    for (const fault of faults) if (details.push(fault) === MAX_FAULTS) break;
  } catch (error) {
    if (!(error instanceof V7ReferError)) throw error;
    details.push(error.message);
  }
  return { name, passed: details.length === 0, details: details.length === 0 ? [summary] : details };
}

/** `mkey FILES | inv -n Ind`, in memory. */
function rebuild(system: System, recipe: Recipe, keyOptions: KeyOptions, strict: boolean): Files {
  const keys = new Capture();
  const run = new Run({ ...system, stderr: new Capture() }, 'mkey', { strict });
  if (recipe.files.length > 0) makeKeys(run, { ...keyOptions, ...recipe }, keys);
  const memory = memorySystem({ stdin: keys.bytes() });
  inv(memory, { index: 'Ind', slots: recipe.slots, keyFile: recipe.keyFile, strict });
  return memory.files;
}

/** The first differing byte of each of an index's files, against one called Ind in `rebuilt`. */
export function indexDifferences(files: Files, base: string, rebuilt: Files): string[] {
  const [ours, theirs] = [indexPaths(base), indexPaths('Ind')];
  return (['entries', 'postings', 'tags', 'keys'] as const).flatMap((part) => {
    if (!rebuilt.stat(theirs[part])) return [];
    const [found, expected] = [files.readFile(ours[part]), rebuilt.readFile(theirs[part])];
    const entries = rebuilt.readFile(theirs.entries);
    const difference = describeDifference(ours[part], found, expected, entries, ['found', 'V7 writes']);
    return difference ? [`${ours[part]}: ${difference}`] : [];
  });
}

function* buildFaults(system: System, base: string, recipe: Recipe, options: KeyOptions): Generator<string> {
  const { files } = system;
  const paths = recipe.files.map((file) => within(recipe.folder, file));
  const missing = paths.find((path) => files.stat(path)?.kind !== 'file');
  if (missing !== undefined) return yield `${missing}: no such file, so there is nothing to build it from`;
  const differences = indexDifferences(files, base, rebuild(system, recipe, options, true));
  if (differences.length === 0) return;
  yield* differences;
  if (indexDifferences(files, base, rebuild(system, recipe, options, false)).length === 0)
    yield 'it is what the default mode builds, which mends a defect of V7 that this data meets';
}

/** By the clock, as V7 tells, in whole seconds; and by comparing every item with its record. */
function* staleFiles(run: Run, index: LeskIndex, recipe: Recipe): Generator<string> {
  const dataFiles = new DataFiles(run);
  try {
    for (const name of recipe.files) {
      const file = dataFiles.get(within(recipe.folder, name));
      const lead = Math.floor(file.info?.mtime ?? 0) - Math.floor(index.mtime);
      const finding = file.info && lead <= 0 ? audit(index, name, file, Infinity) : undefined;
      if (!file.info) yield `${file.path}: no such file`;
      else if (lead > 0)
        yield `${file.path} is ${counted(lead, 'second')} newer than ${index.paths.postings}, so V7 passes the index over`;
      else if (finding?.evidence)
        yield `${file.path} is not what was indexed, though it is no newer: ${finding.evidence}`;
    }
  } finally {
    dataFiles.close();
  }
}

function* useFaults(index: IndexReader, recipe: Recipe): Generator<string> {
  for (const program of ['hunt', 'refer'] as const) {
    // refer has no use for an index of whole files.
    if (budgetOf(program, index).fits || (program === 'refer' && recipe.wholeFile)) continue;
    yield `V7's ${program} has no room for ${grouped(index.slots)} slots: its 64 KB hold ${grouped(largestTable(program, index.wide))}`;
  }
  if (recipe.keyFile) yield "with a key file, V7's hunt and refer find nothing";
  for (const file of recipe.files)
    if (whyV7CannotFollow(file)) yield `V7 cannot follow a tag to ${file}: ${whyV7CannotFollow(file)}`;
}

/** `keyOptions` are the flags that mkey was given, where they were not the usual ones. Reads only. */
export function verifyIndex(system: System, base: string, keyOptions: KeyOptions = {}): IndexVerdict {
  const run = new Run(system, 'verify');
  let checks: IndexCheck[];
  try {
    checks = using(new LeskIndex(run, base), (index) => {
      const recipe = recipeOf(index);
      const sources = recipe.files.length === 1 ? recipe.files[0] : counted(recipe.files.length, 'file');
      const shape = `${counted(index.slots, 'slot')}, ${index.wide ? 4 : 2}-byte postings`;
      const room = recipe.wholeFile ? 'hunt has room for it' : 'hunt and refer have room for it';
      const made = `byte for byte, from ${sources}`;
      return [
        check('well formed', shape, faultsOf(index)),
        check('as V7 would build it', made, buildFaults(system, base, recipe, keyOptions)),
        check('up to date', 'no data file is newer, or differs from it', staleFiles(run, index, recipe)),
        check('V7 can use it', room, useFaults(index, recipe)),
      ];
    });
  } catch (error) {
    if (!hasCode(error, 'BAD_INDEX')) throw error;
    checks = [{ name: 'well formed', passed: false, details: [error.message] }];
  }
  return { index: base, passed: checks.every(({ passed }) => passed), checks };
}
