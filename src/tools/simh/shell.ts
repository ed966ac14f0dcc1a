/** Commands for V7's shell. */

/** The quoting that V7's shell and today's both read as plain text. */
export function singleQuoted(word: string): string {
  return `'${word.replaceAll("'", `'\\''`)}'`;
}

/** A word that the shell takes as it stands. Note that to V7's shell `^` is a pipe. */
export function quoteForV7(word: string): string {
  return /^[\w%+,./:@-]+$/.test(word) ? word : singleQuoted(word);
}

/** One word is a script. Several are a program and its arguments, which reach it unchanged. */
export function scriptOf(words: readonly string[]): string {
  return words.length === 1 ? words[0] : words.map(quoteForV7).join(' ');
}
