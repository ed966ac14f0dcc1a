/** The arrays of Items, and for each item how lists know it. */
import { BATCH_ROOM } from './contract';

export const KEYS = memory.data(4 * BATCH_ROOM, 4);
export const STARTS = memory.data(4 * BATCH_ROOM, 4);
export const LENGTHS = memory.data(4 * BATCH_ROOM, 4);
export const KEY_ENDS = memory.data(4 * BATCH_ROOM, 4);
export const POSTINGS = memory.data(4 * BATCH_ROOM, 4);
