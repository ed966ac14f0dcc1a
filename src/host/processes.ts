/** Whether the process that left a lock or a half-made file is still at work, and waiting for it. */
import * as fs from 'node:fs';
import { errnoOf } from '../base/errors.js';

/** When a process started, which tells it from a later one of the same number: 0 if unknown, -1 if dead. */
export function birthOf(pid: number): number {
  try {
    const status = fs.readFileSync(`/proc/${pid}/stat`, 'utf8');
    const fields = status.slice(status.lastIndexOf(')') + 2).split(' ');
    return fields[0] === 'Z' ? -1 : Number(fields[19]);
  } catch {
    try {
      process.kill(pid, 0);
      return 0;
    } catch (error) {
      return errnoOf(error) === 'EPERM' ? 0 : -1;
    }
  }
}

/** `claimed` is the birth that the process gave for itself, if it gave one. */
export function isAlive(pid: number, claimed = 0): boolean {
  const birth = birthOf(pid);
  return birth === 0 || (birth > 0 && (claimed === 0 || claimed === birth));
}

/** Blocks the thread, for the synchronous code that must wait for another process. */
export function sleep(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}
