/** What refer's own reader of flags needs. */
import { VERSION } from '../../base/version.js';
import type { System } from '../../system/system.js';

export { usageError } from '../flags.js';

export function printVersion(tool: string, { stdout }: System): number {
  stdout.write(`${tool} (v7refer, GNU dialect) version ${VERSION}\n`);
  return 0;
}
