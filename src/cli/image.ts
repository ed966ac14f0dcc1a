import { V7ReferError } from '../errors.js';
import type { System } from '../tools/system/system.js';
import type { GlobalOptions } from './context.js';

/** Runs a tool with its files inside the image at `disk`. */
export async function runInImage(
  host: System,
  disk: string,
  options: GlobalOptions,
  tool: (system: System) => number | Promise<number>,
): Promise<number> {
  void [host, options, tool];
  throw new V7ReferError('USAGE', `${disk}: images cannot be opened yet`);
}
