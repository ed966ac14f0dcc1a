/**
 * Paths as UNIX spells them, for any System. On Windows a host path may also have a drive or a share, and
 * backslashes. One that starts with a single `/`, as every whole V7 path does, is never read in that way.
 */

const UNIX_ROOT = /^\//;
const WINDOWS_ROOT = /^(?:[a-z]:\/?|\/\/[^/]+\/[^/]+\/?|\/)/i;
let isWindows = false;

/** For the host to say, before any path is read. */
export function useWindowsPaths(wanted: boolean): void {
  isWindows = wanted;
}

/** A host path as it goes into a tag or onto a tape: with `/` between its names. */
export function slashed(path: string): string {
  return isWindows && !path.startsWith('/') ? path.replaceAll('\\', '/') : path;
}

/** The `/`, drive or share that a path starts from; empty if it starts from the working directory. */
export function rootOf(path: string): string {
  return (isWindows ? WINDOWS_ROOT : UNIX_ROOT).exec(slashed(path))?.[0] ?? '';
}

/** The folder part: empty for a bare name, `/` for a name in the root. */
export function folderOf(path: string): string {
  const spelled = slashed(path);
  return spelled.slice(0, Math.max(spelled.lastIndexOf('/'), rootOf(path).length));
}

export function nameOf(path: string): string {
  const drive = isWindows && /^[a-z]:/i.test(path) ? 2 : 0;
  return path.slice(Math.max(slashed(path).lastIndexOf('/') + 1, drive));
}

/** Where `path` leads when it is read from inside `folder`. */
export function within(folder: string, path: string): string {
  if (folder === '' || rootOf(path) !== '') return path;
  return folder.endsWith('/') || folder === rootOf(folder) ? folder + path : `${folder}/${path}`;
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
  if (rootOf(cwd).length <= 1) return `/${steps(path.startsWith('/') ? path : `${cwd}/${path}`).join('/')}`;
  const whole = slashed(within(cwd, slashed(path)));
  const root = rootOf(whole) === '/' ? rootOf(cwd) : rootOf(whole);
  return root.replace(/\/?$/, '/') + steps(whole.slice(rootOf(whole).length)).join('/');
}

/** The way from one absolute folder to an absolute path. There is none between two drives, so then it is the path. */
export function relative(folder: string, path: string): string {
  const hasDrive = rootOf(folder).length > 1 || rootOf(path).length > 1;
  const isSame = (a: string, b = ''): boolean => (hasDrive ? a.toLowerCase() === b.toLowerCase() : a === b);
  if (hasDrive && !isSame(rootOf(folder), rootOf(path))) return path;
  const [from, to] = [steps(folder), steps(path)];
  let shared = 0;
  while (shared < from.length && isSame(from[shared], to[shared])) shared++;
  return [...from.slice(shared).map(() => '..'), ...to.slice(shared)].join('/');
}
