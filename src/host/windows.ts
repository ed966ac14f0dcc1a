/** What Windows does differently with files. */
import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { errnoOf } from '../base/errors.js';
import { sleep } from './processes.js';

export const isWindows = process.platform === 'win32';

const FORBIDDEN = /[<>:"\\|?*\0-\x1f]|[. ]$/g;
const DEVICE = /^(?:con|prn|aux|nul|com\d|lpt\d)(?=\.|$)/i;
/** A virus scanner holds each new file for a moment. */
const PATIENCE_MS = 1000;

/** A V7 name as Windows can hold it: what it forbids becomes %XX, and the name of a device gains a %. */
export function windowsName(name: string): string {
  const escape = (mark: string): string => `%${Buffer.from(mark).toString('hex').toUpperCase()}`;
  return name.replace(DEVICE, '$&%').replace(FORBIDDEN, escape);
}

/** Windows says of all that is not read-only that anyone may write it, and of a folder that nobody may search it. */
export function modeForV7(stats: fs.Stats | fs.BigIntStats): number {
  if (!isWindows) return Number(stats.mode) & 0o7777;
  return stats.isDirectory() ? 0o755 : Number(stats.mode) & 0o644;
}

function renamePatiently(from: string, to: string): void {
  for (let waited = 0; ; waited += 50) {
    try {
      return fs.renameSync(from, to);
    } catch (error) {
      if (errnoOf(error) !== 'EBUSY' || waited >= PATIENCE_MS) throw error;
      sleep(50);
    }
  }
}

/** Windows keeps the name of an open file taken until it is closed, even once it is removed. But it lets the file be renamed. */
function setAside(place: string): string {
  const aside = join(dirname(place), `.v7refer-${process.pid}o${Date.now()}-${basename(place)}`);
  renamePatiently(place, aside);
  return aside;
}

/** Removes a file if it is there, so that its name is free at once. */
export function vacate(place: string): void {
  const isFile = isWindows && fs.lstatSync(place, { throwIfNoEntry: false })?.isFile();
  fs.rmSync(isFile ? setAside(place) : place, { force: true });
}

/** Renames as UNIX does, even over a file that is read-only or being read. On Windows that can take two steps. */
export function renameOver(draft: string, place: string): void {
  if (!isWindows) return fs.renameSync(draft, place);
  try {
    renamePatiently(draft, place);
  } catch (error) {
    if (errnoOf(error) !== 'EPERM' || !fs.lstatSync(place, { throwIfNoEntry: false })?.isFile()) throw error;
    const aside = setAside(place);
    try {
      renamePatiently(draft, place);
    } catch (second) {
      fs.renameSync(aside, place);
      throw second;
    }
    fs.rmSync(aside, { force: true });
  }
}

/** Whether a program such as SIMH has the file open. Unlike Node, those forbid renaming it meanwhile, even to the same name. */
export function isHeldOpen(place: string): boolean {
  try {
    renamePatiently(place, place);
    return false;
  } catch (error) {
    return errnoOf(error) === 'EBUSY';
  }
}
