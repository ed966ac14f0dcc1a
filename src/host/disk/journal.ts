/**
 * Changes an image file all or nothing, under the writer's lock.
 *
 *   1. The journal is written under a draft name, synced, and renamed into place.
 *   2. The image is written and synced.
 *   3. The journal is removed.
 *
 * So an image with no journal beside it is whole. One with a journal is whole if step 2 had not
 * begun or had ended; otherwise the old blocks are put back, which is safe to repeat.
 *
 * The journal's time is renewed before each write to the image. An image much newer than its
 * journal has therefore been written by something else, even if only outside the journal's blocks.
 */
import * as fs from 'node:fs';
import { BLOCK_BYTES, extentsOf, type Changes } from '../../pdp11/disk.js';
import { discard, readBlocks, syncFolderOf, withFile, writeAt, type WriteHook } from '../file.js';
import {
  decodeJournal,
  encodeJournal,
  progressOf,
  type Journal,
  type JournalExtent,
} from '../../pdp11/journal.js';

const SLOWEST_WRITE_MS = 10_000;

/** What a writer left beside the image. */
export type Leftover =
  | { readonly state: 'whole' }
  | { readonly state: 'partial'; readonly journal: Journal }
  | { readonly state: 'unusable'; readonly reason: string };

export class JournalFile {
  readonly path: string;
  readonly draft: string;

  /** `place` is the image's real path, free of symbolic links. */
  constructor(
    place: string,
    private readonly hook: WriteHook = () => {},
  ) {
    this.path = `${place}.v7refer-journal`;
    this.draft = `${place}.v7refer-draft`;
  }

  /** Judges the journal against the open image, and changes neither. Undefined if there is none. */
  inspect(image: number): Leftover | undefined {
    const own = fs.lstatSync(this.path, { throwIfNoEntry: false });
    if (!own) return undefined;
    const { uid, mtimeMs } = fs.fstatSync(image);
    const trusted = own.isFile() && [0, uid, process.geteuid?.()].includes(own.uid);
    const journal = trusted ? decodeJournal(fs.readFileSync(this.path)) : "is not this user's file";
    if (typeof journal === 'string') return { state: 'unusable', reason: journal };
    const state = progressOf(journal, { read: (block, count) => readBlocks(image, block, count) });
    if (state === 'whole') return { state };
    if (state === 'partial' && mtimeMs <= own.mtimeMs + SLOWEST_WRITE_MS) return { state, journal };
    return { state: 'unusable', reason: 'is for another image, or this one has been changed since' };
  }

  /** Leaves the image with no journal: undone if need be. An unusable journal is kept under another name. */
  settle(image: number, leftover: Leftover | undefined): void {
    discard(this.draft);
    if (leftover?.state === 'partial') this.undo(image, leftover.journal);
    else if (leftover?.state === 'unusable') fs.renameSync(this.path, `${this.path}.stale`);
    else if (leftover) this.remove();
  }

  commit(image: number, changes: Changes): void {
    const { size: fileBytes, mode } = fs.fstatSync(image);
    const extents = { [Symbol.iterator]: () => versions(image, changes) };
    this.save({ fileBytes, extents }, mode & 0o666);
    try {
      for (const { block, before, after } of extents) {
        if (!after.equals(before))
          this.change('write image', () => writeAt(image, after, block * BLOCK_BYTES));
      }
      this.hook('sync image');
      fs.fsyncSync(image);
      this.remove();
    } catch (error) {
      this.tryToUndo(image);
      throw error;
    }
  }

  private save(journal: Journal, mode: number): void {
    try {
      this.hook('create journal');
      withFile(this.draft, 'wx', mode, (descriptor) => {
        let position = 0;
        for (const piece of encodeJournal(journal)) {
          this.hook('write journal');
          writeAt(descriptor, piece, position);
          position += piece.length;
        }
        fs.fsyncSync(descriptor);
      });
      this.hook('rename journal');
      fs.renameSync(this.draft, this.path);
      syncFolderOf(this.path);
    } finally {
      discard(this.draft);
    }
  }

  /** Cuts the file back first: once the last old block is in place, the image counts as whole. */
  private undo(image: number, { fileBytes, extents }: Journal): void {
    if (fs.fstatSync(image).size > fileBytes) {
      this.change('truncate image', () => fs.ftruncateSync(image, fileBytes));
    }
    for (const { block, before } of extents) {
      if (readBlocks(image, block, before.length / BLOCK_BYTES).equals(before)) continue;
      const position = block * BLOCK_BYTES;
      this.change('restore image', () => writeAt(image, before.subarray(0, fileBytes - position), position));
    }
    this.hook('sync image');
    fs.fsyncSync(image);
    this.remove();
  }

  private tryToUndo(image: number): void {
    try {
      const journal = decodeJournal(fs.readFileSync(this.path));
      if (typeof journal !== 'string') this.undo(image, journal);
    } catch {
      // The journal stays for the next writer, and the first failure is the one to report.
    }
  }

  private change(step: string, call: () => void): void {
    this.hook(step);
    // Rewriting its first byte takes the time from the same clock as the image's, even over a network.
    withFile(this.path, 'r+', 0, (journal) => writeAt(journal, readBlocks(journal, 0, 1).subarray(0, 1), 0));
    call();
  }

  private remove(): void {
    this.hook('remove journal');
    fs.unlinkSync(this.path);
    syncFolderOf(this.path);
  }
}

function* versions(image: number, changes: Changes): Generator<JournalExtent> {
  for (const { block, data } of extentsOf(changes)) {
    yield { block, before: readBlocks(image, block, data.length / BLOCK_BYTES), after: data };
  }
}
