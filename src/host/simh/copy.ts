/** Copies images into and out of the scratch folder. Runs of zeros become holes, so a copy is cheap. */
import * as fs from 'node:fs';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { errnoOf, onHost, V7ReferError } from '../../base/errors.js';
import { packerOf } from '../../pdp11/container.js';
import { unpacking } from '../disk/packed.js';
import { byWayOfDraft, readBlocks, withFile, writeSparse } from '../file.js';

const CHUNK_BYTES = 1 << 20;

/** A stretch of a file in the scratch folder. */
export interface Place {
  readonly path: string;
  readonly start: number;
  readonly maxBytes: number;
}

function* chunksOf(descriptor: number, start = 0, maxBytes = Infinity): Generator<Buffer> {
  const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  for (let done = 0, count; done < maxBytes; done += count) {
    count = fs.readSync(descriptor, chunk, 0, Math.min(CHUNK_BYTES, maxBytes - done), start + done);
    if (count === 0) return;
    yield chunk.subarray(0, count);
  }
}

/** The contents of a file, unpacked if it is compressed. A chunk is good until the next is asked for. */
async function* contentsOf(path: string): AsyncGenerator<Buffer> {
  const descriptor = onHost(path, () => fs.openSync(path, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK));
  try {
    const packer = packerOf(readBlocks(descriptor, 0, 1));
    if (packer?.command) return yield* unpacking(path, descriptor, packer);
    if (packer?.name !== 'gzip') return yield* chunksOf(descriptor);
    yield* pipeline(fs.createReadStream(path), createGunzip({ chunkSize: CHUNK_BYTES }), () => {});
  } catch (error) {
    if (errnoOf(error)?.startsWith('Z_')) {
      throw new V7ReferError('BAD_IMAGE', `${path}: damaged gzip file (${(error as Error).message})`);
    }
    onHost(path, () => {
      throw error;
    });
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Copies a user's file to a place that is still blank. Returns its length, or undefined if it does not fit. */
export async function copyIn(source: string, place: Place): Promise<number | undefined> {
  const target = onHost(place.path, () =>
    fs.openSync(place.path, fs.constants.O_RDWR | fs.constants.O_CREAT),
  );
  try {
    let length = 0;
    for await (const chunk of contentsOf(source)) {
      if (length + chunk.length > place.maxBytes) return undefined;
      onHost(place.path, () => writeSparse(target, chunk, place.start + length));
      length += chunk.length;
    }
    const size = Math.max(fs.fstatSync(target).size, place.start + length);
    onHost(place.path, () => fs.ftruncateSync(target, size));
    return length;
  } finally {
    fs.closeSync(target);
  }
}

/** Copies a place to a user's file, which is replaced in one step. Zeros past `minBytes` are left off. */
export function copyOut(place: Place, destination: string, minBytes: number): void {
  const copy = (source: number, target: number): void => {
    let [position, length] = [0, minBytes];
    for (const chunk of chunksOf(source, place.start, place.maxBytes)) {
      length = Math.max(length, writeSparse(target, chunk, position));
      position += chunk.length;
    }
    fs.ftruncateSync(target, length);
    fs.fsyncSync(target);
  };
  const write = (draft: string): void =>
    withFile(place.path, 'r', 0, (source) => withFile(draft, 'wx', 0o666, (target) => copy(source, target)));
  onHost(destination, () => byWayOfDraft(destination, write));
}
