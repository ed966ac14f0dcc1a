import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { memorySystem } from '../../src/system/memory.js';
import { ROOT, run } from '../support/run.js';

export const input = (name) => readFileSync(join(ROOT, 'golden/inputs', name));

/** Files in memory, with `refs` indexed, and ways to run commands on them. */
export async function indexed(refs, slots = 997) {
  const { files } = memorySystem({ files: { refs }, now: () => 1000 });
  const v7refer = (line, stdin = '') => run(line.split(' '), { files, stdin, now: () => 1000 });
  await v7refer(`pubindex -h${slots} refs`);
  const json = async (line) => JSON.parse((await v7refer(`${line} --json`)).stdout);
  return { files, v7refer, json };
}
