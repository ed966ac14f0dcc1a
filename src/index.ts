/** The library. docs/library.md is its guide. */
export { V7ReferError, type ErrorCode } from './base/errors.js';
export { VERSION } from './base/version.js';

export { hostSystem, type HostSystem } from './host/system.js';
export { memorySystem, type MemoryOptions, type MemorySystem } from './system/memory.js';
export type { FileInfo, Files, Input, NewFile, OpenFile, Output, System } from './system/system.js';

export { refer, type ReferOptions } from './tools/v7/refer.js';
export { DEFECTS, type Defect, type DefectName } from './system/defects.js';
export { feed, feedTape } from './tools/feed/feed.js';
export type { Bibliography, FedFile, FeedOptions, FeedReport } from './tools/feed/plan.js';
export { lookall, type LookallOptions } from './tools/lookall/lookall.js';
export { verifyIndex, type IndexCheck, type IndexVerdict } from './tools/verify/verify.js';
export { hashOf, slotOf } from './index/lesk/hash.js';
export { inv, type InvOptions } from './tools/v7/inv.js';
export { pubindex, type PubindexOptions } from './tools/v7/pubindex.js';
export type { KeyOptions } from './index/keys/rules.js';
export { mkey, type MkeyOptions } from './tools/v7/mkey.js';
export { hunt, type HuntOptions } from './tools/v7/hunt.js';
export { type SearchOptions } from './tools/v7/hunter.js';
export { lookbib, search, type LookbibOptions, type SearchResult } from './tools/v7/lookbib.js';

export { budgetOf, largestTable, type Budget, type TableShape, type V7Program } from './pdp11/budget.js';
export { readLong, readWord, toInt, writeLong, writeWord } from './pdp11/word.js';

export * from './tools/explain/index.js';
export * from './tools/fs/index.js';
export * from './tools/gnu/index.js';
export * from './tools/simh/index.js';
export * from './tools/tape/index.js';
export * from './tools/utroff/index.js';
export * from './v7fs/index.js';
