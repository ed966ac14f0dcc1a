/** Writes an index as one change, and says what V7 could not do with it. */
import { grouped } from '../../base/phrases.js';
import { budgetOf, largestTable } from '../../pdp11/budget.js';
import { folderOf, within } from '../../system/path.js';
import type { Run } from '../../system/run.js';
import { filled, replaceStreaming, type EmptyFile, type Sink } from '../../system/streamed.js';
import type { NewFile } from '../../system/system.js';
import { checkIndexPlace } from '../place.js';
import { timeOfIndex } from '../stored.js';
import type { BuiltIndex, IndexSummary } from './builder.js';
import { indexPaths, type IndexBytes } from './format.js';
import { PDP11, whyOwnToolsFail } from './machines.js';
import { whyV7CannotFollow } from './tag.js';

/** What V7's own programs could not do with an index of this shape, as sentences. */
function v7Shortfalls({ slots, wide }: Pick<IndexSummary, 'slots' | 'wide'>): string[] {
  return (['inv', 'hunt', 'refer'] as const)
    .filter((program) => !budgetOf(program, { slots, wide }).fits)
    .map((program) => {
      const verb = program === 'inv' ? 'cannot have made' : 'cannot load';
      return `V7's ${program} ${verb} a table of ${grouped(slots)} slots: its 64 KB hold ${grouped(largestTable(program, wide))}`;
    });
}

/** The files that an index of these data files is to have, if it may be written there. */
function placeIndex(run: Run, base: string, dataFiles: Iterable<string>, hasKeys: boolean): EmptyFile[] {
  const places = [...dataFiles].map((file) => within(folderOf(base), file));
  const mtime = run.mends('changed-files') ? timeOfIndex(run.system, places) : undefined;
  const { entries, postings, tags, keys } = indexPaths(base);
  const paths = [entries, postings, tags, ...(hasKeys ? [keys] : [])];
  checkIndexPlace(run.system.files, paths, places);
  return paths.map((path) => ({ path, mtime, rewrites: true }));
}

/** The postings are written last, since their time is the index's. */
function fill([entries, postings, tags, keys]: readonly Sink[], index: IndexBytes): void {
  entries(index.entries);
  tags(index.tags);
  if (index.keys) keys(index.keys);
  index.writePostings(postings);
}

/** The files of an index, in memory. */
export function indexFiles(
  run: Run,
  base: string,
  index: IndexBytes,
  dataFiles: Iterable<string>,
): NewFile[] {
  return filled(placeIndex(run, base, dataFiles, index.keys !== undefined), (sinks) => fill(sinks, index));
}

/** Writes an index, and warns of what V7 could not read. One that has yet to be built is given the sink for its tags. */
export function writeIndex(
  run: Run,
  base: string,
  source: BuiltIndex | ((tags: Sink) => BuiltIndex),
  dataFiles: ReadonlySet<string>,
): void {
  const isBuilt = typeof source !== 'function';
  let index: BuiltIndex | undefined;
  replaceStreaming(
    run.system.files,
    placeIndex(run, base, dataFiles, isBuilt && source.keys !== undefined),
    (sinks) => {
      index = isBuilt ? source : source(sinks[2]);
      if (index.machine === PDP11 && run.keeps('table-size') && !budgetOf('inv', index).fits)
        run.stop(v7Shortfalls(index)[0]);
      fill(sinks, index);
    },
  );
  if (index) adviseOn(run, base, index, dataFiles);
}

function adviseOn(run: Run, base: string, index: IndexSummary, dataFiles: ReadonlySet<string>): void {
  const flaw = whyOwnToolsFail(index.machine);
  if (flaw) run.advise(`${base}: ${flaw}`);
  if (index.machine !== PDP11) return;
  for (const shortfall of v7Shortfalls(index)) run.advise(`${base}: ${shortfall}`);
  const lost = [...dataFiles].find(whyV7CannotFollow);
  if (lost !== undefined)
    run.advise(`${base}: V7's own hunt and refer cannot find ${lost}: ${whyV7CannotFollow(lost)}`);
}
