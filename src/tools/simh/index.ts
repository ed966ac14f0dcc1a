/** Real V7, run in the user's SIMH. docs/emulator.md is the guide. */
export { runOnV7 } from '../../host/simh/run.js';
export type { V7ExtraDisk, V7Job, V7JobResult, V7RunOptions, V7Tape } from './job.js';
export { quoteForV7 } from './shell.js';
