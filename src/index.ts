/** The library. docs/library.md is its guide. */
export { V7ReferError, type ErrorCode } from './base/errors.js';
export { VERSION } from './base/version.js';

export { hostSystem, type HostSystem } from './host/system.js';
export { memorySystem, type MemoryOptions, type MemorySystem } from './system/memory.js';
export type { FileInfo, Files, Input, NewFile, OpenFile, Output, System } from './system/system.js';

export { refer, type ReferOptions } from './tools/v7/refer.js';
export { DEFECTS, type Defect, type DefectName } from './system/defects.js';
export { convert, type ConvertOptions } from './tools/convert.js';
export { feed, feedTape } from './tools/feed/feed.js';
export type { Bibliography, FedFile, FeedOptions, FeedReport } from './tools/feed/plan.js';
export { lookall, type LookallOptions } from './tools/lookall/lookall.js';
export { verifyIndex, type IndexCheck, type IndexVerdict } from './tools/verify/verify.js';
export type { Provenance } from './tools/verify/provenance.js';
export type { MachineName, StopList, Years } from './index/lesk/machines.js';
export { hashOf, slotOf } from './index/lesk/hash.js';
export { inv, type InvOptions } from './tools/v7/inv.js';
export { pubindex, type PubindexOptions } from './tools/v7/pubindex.js';
export type { KeyOptions } from './index/keys/rules.js';
export { mkey, type MkeyOptions } from './tools/v7/mkey.js';
export { hunt, type HuntOptions } from './tools/v7/hunt.js';
export { type SearchOptions } from './search/hunter.js';
export { lookbib, search, type LookbibOptions, type SearchResult } from './tools/v7/lookbib.js';

export { budgetOf, largestTable, type Budget, type TableShape, type V7Program } from './pdp11/budget.js';
export { readLong, readWord, toInt, writeLong, writeWord } from './pdp11/word.js';

export { describeIndex, type IndexLoad, type IndexReport } from './tools/explain/report.js';
export { explainQuery, type ExplainOptions } from './tools/explain/explain.js';
export type { ExplainedDrop, ExplainedKey, ExplainedWord, Explanation } from './tools/explain/explanation.js';
export type { HashStep } from './tools/explain/hash-steps.js';

export type { HostImageOptions } from './host/image.js';
export {
  mkfs,
  openImage,
  type CopyInOptions,
  type CopyOutOptions,
  type HostImage,
  type MakeImageOptions,
} from './host/fs/library.js';
export type { ImageOptions, MemoryImage, V7Image } from './system/image.js';
export { imageFromBytes, newImage, type DiskImage, type Paths } from './tools/fs/image.js';
export type { Device, MkdirOptions, Ownership, RemoveOptions, WriteFileOptions } from './tools/fs/change.js';
export type { CheckResult, FileSystemInfo, ImageInfo } from './tools/fs/inspect.js';
export type { FileEntry, LsOptions } from './tools/fs/list.js';
export type { FsProblem, FsReport } from './v7fs/check.js';
export type { MkfsOptions } from './v7fs/mkfs.js';
export type { MountOptions } from './v7fs/mounted.js';

export { GNU_STYLES, type GnuStyle } from './cite/gnu/commands/styles.js';
export { gnuIndxbib, type GnuIndxbibOptions } from './tools/gnu/indxbib.js';
export { gnuLkbib, gnuLookbib, type GnuLkbibOptions, type GnuLookbibOptions } from './tools/gnu/lookup.js';
export { gnuRefer, type GnuReferOptions } from './tools/gnu/refer.js';

export { runOnV7 } from './host/simh/run.js';
export type { V7ExtraDisk, V7Job, V7JobResult, V7RunOptions, V7Tape } from './tools/simh/job.js';
export { quoteForV7 } from './tools/simh/shell.js';
export { createTape, type TapeInput } from './tools/tape/create.js';
export {
  describeTape,
  readTape,
  type ReadTapeOptions,
  type TapeEntry,
  type TapeFileInfo,
} from './tools/tape/read.js';
export type { TapeFileKind } from './tools/tape/kinds.js';

export type { UtroffAnnotation } from './cite/utroff/bibliography.js';
export { utroffRefer, type UtroffReferOptions } from './tools/utroff/refer.js';
export { utroffIndxbib, type UtroffIndxbibOptions } from './tools/utroff/indxbib.js';
export { utroffRoffbib, type UtroffRoffbibOptions } from './tools/utroff/roffbib.js';
export { utroffSortbib, type UtroffSortbibOptions } from './tools/utroff/sortbib.js';

export { pubChg, pubDel, type PubRequestOptions } from './tools/pub/extract.js';
export { pubRun, type PubRunOptions } from './tools/pub/run.js';
export { pubIndiv, pubOrg, type PubListOptions } from './tools/pub/list.js';
export type { PubOptions } from './tools/pub/place.js';
export type { Formatter } from './tools/pub/page.js';
export { hostFormatter } from './host/roff/formatter.js';
