/** Small pieces of messages. */

export function octalEscape(character: string): string {
  return `\\${character.charCodeAt(0).toString(8).padStart(3, '0')}`;
}

/** Control characters become octal escapes, so that a name or a line from a user's file cannot drive the terminal. */
export function printable(text: string): string {
  return text.replace(/[\0-\x1f\x7f-\x9f]/g, octalEscape);
}

/** `1 record`, `2,000 records`. */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${grouped(count)} ${count === 1 ? noun : plural}`;
}

/** 65536 as `65,536`, without loading the locale data. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** The quoting that V7's shell and today's both read as plain text. */
export function singleQuoted(word: string): string {
  return `'${word.replaceAll("'", `'\\''`)}'`;
}

/** A word that the shell takes as it stands. Note that to V7's shell `^` is a pipe. */
export function shellWord(word: string): string {
  return /^[\w%+,./:@-]+$/.test(word) ? word : singleQuoted(word);
}

let isForWindows = false;

/** For the host to say: cmd knows only double quotes. */
export function useWindowsQuotes(wanted: boolean): void {
  isForWindows = wanted;
}

/** A host path as it must be typed in a command that a message suggests. */
export function typedPath(path: string): string {
  const word = path.startsWith('-') ? `./${path}` : path;
  if (!isForWindows) return shellWord(word);
  return /^[\w+./:@\\-]+$/.test(word) ? word : `"${word}"`;
}
