/** verify: a verdict on an index. */
import { hasCode } from '../../base/errors.js';
import { budgetOf, largestTable } from '../../pdp11/budget.js';
import { counted, grouped } from '../../system/diagnostics.js';
import { indexPaths } from '../../index/lesk/format.js';
import { inv } from '../v7/inv.js';
import { withIndex, type IndexReader } from '../../index/lesk/reader.js';
import { whyV7CannotFollow } from '../../index/lesk/tag.js';
import { makeKeys } from '../v7/mkey.js';
import type { KeyOptions } from '../../index/keys/rules.js';
import { Run } from '../../system/run.js';
import { Capture, memorySystem } from '../../system/memory.js';
import { folderOf, within } from '../../system/path.js';
import type { Files, System } from '../../system/system.js';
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
function check(name: IndexCheck['name'], faults: () => Iterable<string>, summary: string): IndexCheck {
  const details: string[] = [];
  try {
    for (const fault of faults()) if (details.push(fault) === MAX_FAULTS) break;
  } catch (error) {
    if (
      !hasCode(
        error,
        'BAD_INDEX',
        'BAD_INPUT',
        'BAD_NAME',
        'V7_LIMIT',
        'LIMIT',
        'NOT_FOUND',
        'DENIED',
        'IS_A_DIRECTORY',
      )
    )
      throw error;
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
    const difference = describeDifference(ours[part], found, expected, rebuilt.readFile(theirs.entries), [
      'found',
      'V7 writes',
    ]);
    return difference ? [`${ours[part]}: ${difference}`] : [];
  });
}

function* buildFaults(
  system: System,
  base: string,
  recipe: Recipe,
  keyOptions: KeyOptions,
): Generator<string> {
  const missing = recipe.files.find(
    (file) => system.files.stat(within(recipe.folder, file))?.kind !== 'file',
  );
  if (missing !== undefined)
    return yield `${within(recipe.folder, missing)}: no such file, so there is nothing to build it from`;
  const differences = indexDifferences(system.files, base, rebuild(system, recipe, keyOptions, true));
  yield* differences;
  if (
    differences.length > 0 &&
    indexDifferences(system.files, base, rebuild(system, recipe, keyOptions, false)).length === 0
  ) {
    yield 'it is what the default mode builds, which mends a defect of V7 that this data meets';
  }
}

/** By V7's rule: whole seconds. */
function* staleFiles(files: Files, index: IndexReader, recipe: Recipe): Generator<string> {
  for (const path of recipe.files.map((file) => within(recipe.folder, file))) {
    const info = files.stat(path);
    const lead = Math.floor(info?.mtime ?? 0) - Math.floor(index.mtime);
    if (!info) yield `${path}: no such file`;
    else if (lead > 0)
      yield `${path} is ${counted(lead, 'second')} newer than ${index.paths.postings}, so V7 passes the index over`;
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
  let checks: IndexCheck[];
  try {
    checks = withIndex(system.files, base, (index) => {
      const recipe = recipeOf(index);
      const sources = recipe.files.length === 1 ? recipe.files[0] : counted(recipe.files.length, 'file');
      return [
        check(
          'well formed',
          () => faultsOf(index),
          `${counted(index.slots, 'slot')}, ${index.wide ? 4 : 2}-byte postings`,
        ),
        check(
          'as V7 would build it',
          () => buildFaults(system, base, recipe, keyOptions),
          `byte for byte, from ${sources}`,
        ),
        check('up to date', () => staleFiles(system.files, index, recipe), 'no data file is newer'),
        check(
          'V7 can use it',
          () => useFaults(index, recipe),
          recipe.wholeFile ? 'hunt has room for it' : 'hunt and refer have room for it',
        ),
      ];
    });
  } catch (error) {
    if (!hasCode(error, 'BAD_INDEX')) throw error;
    checks = [{ name: 'well formed', passed: false, details: [error.message] }];
  }
  return { index: base, passed: checks.every(({ passed }) => passed), checks };
}
