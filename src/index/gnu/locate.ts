/** Finds the files that an index names, even if its folder has been moved or copied. */
import { absolute, folderOf, nameOf, relative, within } from '../../system/path.js';
import type { Files } from '../../system/system.js';
import { INDEX_SUFFIX, type IndexFile } from './file.js';

const GROFF_FOLDERS = ['/usr/share/groff', '/usr/local/share/groff', '/opt/homebrew/share/groff'];

function isFile(files: Files, path: string): boolean {
  return files.stat(path)?.kind === 'file';
}

/** groff's list of common words, where groff is installed. */
export function groffCommonWords(files: Files): string | undefined {
  return GROFF_FOLDERS.filter((folder) => files.stat(folder)?.kind === 'directory')
    .flatMap((folder) =>
      files
        .list(folder)
        .sort()
        .map((version) => `${folder}/${version}/eign`),
    )
    .find((path) => isFile(files, path));
}

/** The common-words file that an index was made with, or another groff's copy of it. */
export function locateCommonWords(files: Files, index: IndexFile): string | undefined {
  const { commonFile } = index.recipe;
  const found = locator(files, index)(commonFile) ?? (isFile(files, commonFile) ? commonFile : undefined);
  return found ?? (/\/groff\/.*\/eign$/.test(commonFile) ? groffCommonWords(files) : undefined);
}

/**
 * An index stores the folder in which indxbib ran, and not its own. But it is usually beside its first
 * file and named after it, or else in that folder. The files are looked for at the same distance from
 * where it is now and where they were, then beside it and from the folders above it.
 */
export function locator(files: Files, index: IndexFile): (name: string) => string | undefined {
  const here = folderOf(index.path);
  const origin = files.resolve(index.recipe.folder || '.');
  const [first = ''] = index.names.values();
  const namedAfterFirst = nameOf(first) + INDEX_SUFFIX === nameOf(index.path);
  const home = namedAfterFirst ? folderOf(absolute(origin, first)) : origin;
  const mayBeUnmoved = !namedAfterFirst && !relative(origin, files.resolve(index.path)).startsWith('../');
  const above = ['..', '../..', '../../..'].map((up) => within(here, up));
  return (name) => {
    const original = within(index.recipe.folder, name);
    const moved = within(here, relative(home, absolute(origin, name)));
    const places = mayBeUnmoved ? [original, moved] : [moved, original];
    return [...places, within(here, nameOf(name)), ...above.map((folder) => within(folder, name))].find(
      (path) => isFile(files, path),
    );
  };
}
