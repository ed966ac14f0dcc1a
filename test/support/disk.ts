import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { V7ReferError } from '../../src/errors.js';
import { ROOT, runBuilt, scratchFolder } from './run.js';

export const SAMPLER = join(ROOT, 'images/sampler.rk05.gz');

export function samplerBytes() {
  return gunzipSync(readFileSync(SAMPLER));
}

/** Saves an image as `disk` in a folder of its own, and returns its path. */
export function savedImage(bytes = samplerBytes()) {
  const path = join(scratchFolder(), 'disk');
  writeFileSync(path, bytes);
  return path;
}

/** The checksum that V7's `sum` prints. */
export function v7Sum(bytes) {
  let sum = 0;
  for (const byte of bytes) sum = (((sum >> 1) | ((sum & 1) << 15)) + byte) & 0xffff;
  return sum;
}

/** Bytes that differ from block to block and from seed to seed. */
export function noise(length, seed = 1) {
  const bytes = Buffer.alloc(length);
  for (let at = 0, state = seed; at < length; at++) {
    state = (Math.imul(state, 1103515245) + 12345) | 0;
    bytes[at] = state >>> 16;
  }
  return bytes;
}

/** A `beforeWrite` that fails the nth host write (from 1). If `dies`, all later ones fail too, as after a kill. */
export function faultAt(n, { dies = true } = {}) {
  let count = 0;
  return (step) => {
    if (++count === n || (dies && count > n)) throw new V7ReferError('IO', `fault at ${step}`);
  };
}

/** Runs the built command, which gets SIGKILL at its nth change to a host file. `signal` is null if it made fewer. */
export function runKilledAt(n, args, options = {}) {
  const preload = `--require ${JSON.stringify(join(ROOT, 'test/support/disk-kill.cjs'))}`;
  return runBuilt(args, { ...options, env: { ...process.env, NODE_OPTIONS: preload, KILL_AT: `${n}` } });
}
