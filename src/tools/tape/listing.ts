/** The lines of `tape list`. */
import { octalEscape } from '../../base/phrases.js';
import { permissions, shortTime } from '../fs/show.js';
import type { TapeEntry } from './read.js';

const TYPE_LETTERS = { file: '-', link: 'h', directory: 'd', symlink: 'l', other: '?' } as const;

/** A name from a tape must not drive the terminal, or pass for two lines. */
export function shownName(name: string): string {
  return name.replace(/[\0-\x1f\x7f-\x9f\\]/g, octalEscape);
}

/** Mode, owner, size, time in UTC, and name. */
export function longLine({ path, kind, data, mode, uid, gid, mtime, linkTo }: TapeEntry): string {
  const time = shortTime(mtime);
  const link = linkTo === undefined ? '' : ` ${kind === 'link' ? 'link to' : '->'} ${shownName(linkTo)}`;
  const columns = [`${uid}/${gid}`.padStart(5), `${data.length}`.padStart(8), time, shownName(path)];
  return `${TYPE_LETTERS[kind]}${permissions(mode)} ${columns.join(' ')}${link}`;
}

export function summaryOf({ data, ...entry }: TapeEntry): object {
  return { ...entry, size: data.length };
}
