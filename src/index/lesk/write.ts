/** Writes an index as one change, and says what V7 could not do with it. */
import { grouped } from '../../base/phrases.js';
import { budgetOf, largestTable } from '../../pdp11/budget.js';
import { folderOf, within } from '../../system/path.js';
import type { Run } from '../../system/run.js';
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

/** The files of an index. */
export function indexFiles(
  run: Run,
  base: string,
  index: IndexBytes,
  dataFiles: Iterable<string>,
): NewFile[] {
  const places = [...dataFiles].map((file) => within(folderOf(base), file));
  const mtime = run.mends('changed-files') ? timeOfIndex(run.system, places) : undefined;
  const paths = indexPaths(base);
  const parts = (['entries', 'postings', 'tags', 'keys'] as const).flatMap((part) => {
    const data = index[part];
    return data ? [{ path: paths[part], data, mtime, rewrites: true }] : [];
  });
  checkIndexPlace(
    run.system.files,
    parts.map(({ path }) => path),
    places,
  );
  return parts;
}

/** Writes an index, and warns of what V7 could not read. */
export function writeIndex(run: Run, base: string, index: BuiltIndex, dataFiles: ReadonlySet<string>): void {
  const isV7s = index.machine === PDP11;
  if (isV7s && run.keeps('table-size') && !budgetOf('inv', index).fits) run.stop(v7Shortfalls(index)[0]);
  run.system.files.replace(indexFiles(run, base, index, dataFiles));
  const flaw = whyOwnToolsFail(index.machine);
  if (flaw) run.advise(`${base}: ${flaw}`);
  if (!isV7s) return;
  for (const shortfall of v7Shortfalls(index)) run.advise(`${base}: ${shortfall}`);
  const lost = [...dataFiles].find(whyV7CannotFollow);
  if (lost !== undefined)
    run.advise(`${base}: V7's own hunt and refer cannot find ${lost}: ${whyV7CannotFollow(lost)}`);
}
