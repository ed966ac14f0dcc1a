/** The library. docs/library.md is its guide. */
export { V7ReferError, type ErrorCode } from './errors.js';
export { VERSION } from './version.js';

export { hostSystem, type HostSystem } from './tools/system/host.js';
export { memorySystem, type MemoryOptions, type MemorySystem } from './tools/system/memory.js';
export type { FileInfo, Files, Input, NewFile, OpenFile, Output, System } from './tools/system/system.js';

export * from './tools/fs/index.js';
export * from './tools/gnu/index.js';
export * from './tools/simh/index.js';
export * from './tools/tape/index.js';
export * from './tools/utroff/index.js';
export * from './v7fs/index.js';
