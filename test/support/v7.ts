import { describe } from 'vitest';
import { runOnV7 } from '../../src/index.js';

/** An installed V7 on an RP06 image. It is only ever read. */
export const V7_DISK = process.env.V7_DISK ?? '';

/** A group of tests that needs real V7, and reports itself skipped without V7_DISK. */
export const describeOnV7 = describe.skipIf(V7_DISK === '');

/**
 * Runs one script on real V7 and gives its result, with stdout and stderr as text and `bytes` for
 * the raw stdout. `options` holds the job's other fields and the run's, and `disk` to boot another image.
 */
export async function onV7(script, { disk = V7_DISK, ...options } = {}) {
  const [result] = await runOnV7(disk, [{ script, ...options }], options);
  return {
    ...result,
    stdout: result.stdout.toString(),
    stderr: result.stderr.toString(),
    bytes: result.stdout,
  };
}
