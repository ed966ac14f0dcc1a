import { octalEscape } from '../../system/diagnostics.js';

/** How names and times are shown. */
export function isoTime(seconds: number): string {
  return new Date(seconds * 1000).toISOString().replace('.000', '');
}

/** To the minute, in UTC. */
export function shortTime(seconds: number): string {
  return isoTime(seconds).slice(0, 16).replace('T', ' ');
}

/** Control characters become octal escapes, so that a name in an image cannot drive the terminal. */
export function printable(text: string): string {
  return text.replace(/[\0-\x1f\x7f-\x9f]/g, octalEscape);
}

/** Lines of columns. `alignment` has an `l` or an `r` for each. */
export function columns(rows: readonly (readonly string[])[], alignment: string): string[] {
  const widths = [...alignment].map((_, at) => rows.reduce((most, row) => Math.max(most, row[at].length), 0));
  const pad = (cell: string, at: number): string =>
    alignment[at] === 'r'
      ? cell.padStart(widths[at])
      : at === widths.length - 1
        ? cell
        : cell.padEnd(widths[at]);
  return rows.map((row) => row.map(pad).join(' '));
}
