/** The library. docs/library.md is its guide. */
export { V7ReferError, type ErrorCode } from './errors.js';
export { VERSION } from './version.js';

export { hostSystem, type HostSystem } from './tools/system/host.js';
export { memorySystem, type MemoryOptions, type MemorySystem } from './tools/system/memory.js';
export type { FileInfo, Files, Input, NewFile, OpenFile, Output, System } from './tools/system/system.js';

export { refer, type ReferOptions } from './tools/cite/refer.js';
export { DEFECTS, type Defect, type DefectName } from './tools/defects.js';
export { feed, feedTape } from './tools/feed/feed.js';
export type { Bibliography, FedFile, FeedOptions, FeedReport } from './tools/feed/plan.js';
export { lookall, type LookallOptions } from './tools/lookall/lookall.js';
export { verifyIndex, type IndexCheck, type IndexVerdict } from './tools/verify/verify.js';
export { hashOf, slotOf } from './tools/index/hash.js';
export { inv, type InvOptions } from './tools/index/inv.js';
export { pubindex, type PubindexOptions } from './tools/index/pubindex.js';
export type { KeyOptions } from './tools/keys/rules.js';
export { mkey, type MkeyOptions } from './tools/keys/mkey.js';
export { hunt, type HuntOptions } from './tools/search/hunt.js';
export { type SearchOptions } from './tools/search/hunter.js';
export { lookbib, search, type LookbibOptions, type SearchResult } from './tools/search/lookbib.js';

export { budgetOf, largestTable, type Budget, type TableShape, type V7Program } from './pdp11/budget.js';
export { readLong, readWord, toInt, writeLong, writeWord } from './pdp11/word.js';

export * from './tools/explain/index.js';
export * from './tools/fs/index.js';
export * from './tools/gnu/index.js';
export * from './tools/simh/index.js';
export * from './tools/tape/index.js';
export * from './tools/utroff/index.js';
export * from './v7fs/index.js';
