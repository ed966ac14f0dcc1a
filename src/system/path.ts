/** Paths as UNIX spells them, for any System. */

/** The folder part: empty for a bare name, `/` for a name in the root. */
export function folderOf(path: string): string {
  const slash = path.lastIndexOf('/');
  return slash === 0 ? '/' : path.slice(0, Math.max(slash, 0));
}

export function nameOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** Where `path` leads when it is read from inside `folder`. */
export function within(folder: string, path: string): string {
  if (folder === '' || path.startsWith('/')) return path;
  return folder.endsWith('/') ? folder + path : `${folder}/${path}`;
}

/** The names along a path, with `.` and `..` worked out. */
function steps(path: string): string[] {
  const names: string[] = [];
  for (const name of path.split('/')) {
    if (name === '..') names.pop();
    else if (name !== '' && name !== '.') names.push(name);
  }
  return names;
}

/** The absolute form of `path`, for a program whose working directory is `cwd`. */
export function absolute(cwd: string, path: string): string {
  return `/${steps(within(cwd, path)).join('/')}`;
}

/** The way from one absolute folder to an absolute path. */
export function relative(folder: string, path: string): string {
  const [from, to] = [steps(folder), steps(path)];
  let shared = 0;
  while (shared < from.length && from[shared] === to[shared]) shared++;
  return [...from.slice(shared).map(() => '..'), ...to.slice(shared)].join('/');
}
