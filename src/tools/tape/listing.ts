/** The lines of `tape list`. */
import { octalEscape } from '../../system/diagnostics.js';
import type { TapeEntry } from './read.js';

const TYPE_LETTERS = { file: '-', link: 'h', directory: 'd', symlink: 'l', other: '?' } as const;

/** A name from a tape must not drive the terminal, or pass for two lines. */
export function shownName(name: string): string {
  return name.replace(/[\0-\x1f\x7f-\x9f\\]/g, octalEscape);
}

function permissions(mode: number): string {
  const letters = [...'rwxrwxrwx'].map((letter, index) => (mode & (0o400 >> index) ? letter : '-'));
  [...'sst'].forEach((letter, who) => {
    const at = 3 * who + 2;
    if (mode & (0o4000 >> who)) letters[at] = letters[at] === 'x' ? letter : letter.toUpperCase();
  });
  return letters.join('');
}

/** Mode, owner, size, time in UTC, and name. */
export function longLine({ path, kind, data, mode, uid, gid, mtime, linkTo }: TapeEntry): string {
  const time = new Date(mtime * 1000).toISOString().replace(/T(\d\d:\d\d).*/, ' $1');
  const link = linkTo === undefined ? '' : ` ${kind === 'link' ? 'link to' : '->'} ${shownName(linkTo)}`;
  const columns = [`${uid}/${gid}`.padStart(5), `${data.length}`.padStart(8), time, shownName(path)];
  return `${TYPE_LETTERS[kind]}${permissions(mode)} ${columns.join(' ')}${link}`;
}

export function summaryOf({ data, ...entry }: TapeEntry): object {
  return { ...entry, size: data.length };
}
