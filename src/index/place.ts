/** An index replaces an old index, however damaged; but not its own data, nor a file that merely has such a name. */
import { V7ReferError } from '../base/errors.js';
import { peek, spareInputs } from '../system/output.js';
import type { Files } from '../system/system.js';

const SUFFIX = /\.i[a-d]?$/;

/** Whether a file starts as its suffix says: with a header of small numbers, with lists that end in -1, or with a tag. */
function looksRight(files: Files, path: string): boolean {
  const head = peek(files, path);
  if (head.length === 0) return true;
  if (/\.i[cd]$/.test(path)) return /^.*:\d+,\d+/.test(head.toString('latin1', 0, 1024));
  return path.endsWith('.ib') ? head.includes('\xff\xff', 0, 'latin1') : head.subarray(0, 8).includes(0);
}

/** Fails unless an index of `data` may be written to `parts`, the first of which is its table. */
export function checkIndexPlace(files: Files, parts: readonly string[], data: readonly string[]): void {
  const old = parts.filter((path) => files.stat(path)?.kind === 'file');
  spareInputs(files, old, data);
  const odd = old.filter((path) => !looksRight(files, path));
  if (odd.length === 0) return;
  const base = files.resolve(parts[0].replace(SUFFIX, ''));
  const isIndex = old.length > 1 || data.some((path) => files.resolve(path) === base);
  // Tags and keys may be any text, so a sound table vouches for them. Nothing else excuses what a link leads to.
  const isVouchedFor = (path: string): boolean =>
    /\.i[cd]$/.test(path) && old[0] === parts[0] && !odd.includes(parts[0]);
  const isLink = (path: string): boolean => files.stat(path, false)?.kind !== 'file';
  const stranger = odd.find((path) => !isIndex || (isLink(path) && !isVouchedFor(path)));
  if (stranger !== undefined)
    throw new V7ReferError('EXISTS', `${stranger}: exists and is not part of an index; move or remove it`);
}
