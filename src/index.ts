/** The library. docs/library.md is its guide. */
export { V7ReferError, type ErrorCode } from './errors.js';
export { VERSION } from './version.js';

export { hostSystem, type HostSystem } from './tools/system/host.js';
export { memorySystem, type MemoryOptions, type MemorySystem } from './tools/system/memory.js';
export type { FileInfo, Files, Input, NewFile, OpenFile, Output, System } from './tools/system/system.js';
