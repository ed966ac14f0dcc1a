/** What addbib does differently on the host: it appends in place, under a lock, and can start an editor. */
import * as fs from 'node:fs';
import { errnoOf, onHost, V7ReferError } from '../base/errors.js';
import { builtin } from './builtin.js';
import { takeLock } from './lock.js';
import { HostFiles } from './system.js';
import type { System } from '../system/system.js';
import type { AddbibHost } from '../tools/utroff/addbib.js';

const PATIENCE_MS = 10_000;

/** A folder that can hold no lock does not stop us: each record is still one write at the file's end. */
function lock(path: string, place: string): () => void {
  try {
    return takeLock(path, fs.realpathSync(place), PATIENCE_MS);
  } catch (error) {
    if (['EACCES', 'EPERM', 'ENAMETOOLONG'].includes(errnoOf(error) ?? '')) return () => {};
    throw error;
  }
}

/** What a full disk has cut short is taken back. */
function writeWhole(descriptor: number, bytes: Buffer): void {
  const { size } = fs.fstatSync(descriptor);
  try {
    fs.writeFileSync(descriptor, bytes);
    fs.fsyncSync(descriptor);
  } catch (error) {
    fs.ftruncateSync(descriptor, size);
    throw error;
  }
}

function appendInPlace(path: string, place: string, addition: (contents: Buffer) => Buffer): void {
  const descriptor = fs.openSync(place, 'a+');
  let unlock: (() => void) | undefined;
  try {
    if (!fs.fstatSync(descriptor).isFile())
      throw new V7ReferError('BAD_INPUT', `${path}: is not an ordinary file`);
    unlock = lock(path, place);
    writeWhole(descriptor, addition(fs.readFileSync(descriptor)));
  } finally {
    unlock?.();
    fs.closeSync(descriptor);
  }
}

/** Undefined unless the system's files are the host's. */
export function addbibHost({ files, env }: System): AddbibHost | undefined {
  if (!(files instanceof HostFiles)) return undefined;
  return {
    append: (path, addition) => onHost(path, () => appendInPlace(path, files.resolve(path), addition)),
    edit(path, editor = env.VISUAL || env.EDITOR || 'vi') {
      // The shell reads the user's own setting, which may have flags. The file's name stays an argument.
      const args = ['-c', `${editor} "$1"`, 'sh', files.resolve(path)];
      return builtin('child_process').spawnSync('sh', args, { stdio: 'inherit' }).status === 0;
    },
  };
}
