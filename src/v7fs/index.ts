export type { MkfsOptions } from './mkfs.js';
export type { MountOptions } from './mounted.js';
