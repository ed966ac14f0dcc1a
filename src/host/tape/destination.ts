/**
 * A host folder into which files from V7 are written. Nothing is ever written outside it:
 * no path may hold `..`, no symbolic link inside it is followed or made, and an old file
 * is replaced by renaming, never written through (it might be a link to one elsewhere).
 */
import * as fs from 'node:fs';
import * as paths from 'node:path';
import { onHost, V7ReferError } from '../../base/errors.js';
import { byWayOfDraft } from '../file.js';

export interface FileToWrite {
  readonly data: Uint8Array;
  readonly mode: number;
  /** Seconds since 1970. The default is now. */
  readonly mtime?: number;
}

/** The names along a path from a tape, which is taken as relative. */
export function namesAlong(path: string): string[] {
  return path.split('/').filter((name) => name !== '' && name !== '.');
}

export class Destination {
  constructor(
    private readonly root: string,
    readonly options: { readonly force?: boolean; readonly warn?: (message: string) => void } = {},
  ) {
    onHost(root, () => fs.mkdirSync(root, { recursive: true }));
  }

  makeFolder(path: string): void {
    this.enter(path, this.namesOf(path));
  }

  /** The set-user-ID, set-group-ID and sticky bits are dropped, and the umask applies. */
  write(path: string, { data, mode, mtime }: FileToWrite): void {
    this.replace(path, (draft) => {
      fs.writeFileSync(draft, data, { flag: 'wx', mode: mode & 0o777 });
      if (mtime !== undefined) fs.utimesSync(draft, mtime, mtime);
    });
  }

  /** Makes `path` another name for `written`, a file that `write` has made. */
  link(path: string, written: string): void {
    this.replace(path, (draft) => fs.linkSync(this.placeOf(written), draft));
  }

  private replace(path: string, make: (draft: string) => void): void {
    const place = this.placeOf(path);
    onHost(path, () => byWayOfDraft(place, make));
  }

  private namesOf(path: string): string[] {
    const names = namesAlong(path);
    if (names.some((name) => name === '..' || name.includes(paths.sep) || name.includes('\0'))) {
      throw new V7ReferError('BAD_NAME', `${path}: not written: the name could lead out of ${this.root}`);
    }
    return names;
  }

  private placeOf(path: string): string {
    const names = this.namesOf(path);
    const name = names.pop();
    if (name === undefined) throw new V7ReferError('BAD_NAME', `"${path}": not written: it names no file`);
    return paths.join(this.enter(path, names), name);
  }

  /** The folder that `names` lead to, made if need be. */
  private enter(path: string, names: readonly string[]): string {
    let folder = onHost(this.root, () => fs.realpathSync.native(this.root));
    for (const name of names) {
      folder = paths.join(folder, name);
      const stats = onHost(path, () => fs.lstatSync(folder, { throwIfNoEntry: false }));
      if (!stats) onHost(path, () => fs.mkdirSync(folder));
      else if (!stats.isDirectory()) {
        const what = stats.isSymbolicLink() ? 'a symbolic link' : 'not a directory';
        throw new V7ReferError('NOT_A_DIRECTORY', `${path}: not written: ${name} is ${what}`);
      }
    }
    return folder;
  }
}
