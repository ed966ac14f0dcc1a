/** Installs the historical names as small shell scripts. */
import { chmodSync } from 'node:fs';
import { onHost, V7ReferError } from '../base/errors.js';
import { singleQuoted } from '../tools/simh/shell.js';
import { peek } from '../system/output.js';
import { within } from '../system/path.js';
import type { Files } from '../system/system.js';

export type Dialect = 'v7' | 'gnu' | 'utroff';

const MARK = '# Made by v7refer link.';
const V7_INDEXING = ['mkey', 'inv', 'hunt', 'pubindex'];

/** For each dialect, the names that run its own tools, and those that run V7's. */
const NAMES: Readonly<Record<Dialect, { own: readonly string[]; v7: readonly string[] }>> = {
  v7: { own: [], v7: [...V7_INDEXING, 'refer', 'lookbib', 'lookall'] },
  gnu: { own: ['refer', 'indxbib', 'lkbib', 'lookbib'], v7: [] },
  utroff: { own: ['refer', 'sortbib', 'addbib'], v7: [...V7_INDEXING, 'lookbib'] },
};

/** groff puts its own folder ahead of PATH for its preprocessors, unless GROFF_BIN_PATH names another. */
function groffScript(folder: string): string {
  return `GROFF_BIN_PATH=${singleQuoted(folder)}
export GROFF_BIN_PATH
set -f
IFS=:
for folder in $PATH; do
  if [ -x "$folder/groff" ] && ! grep -q '^${MARK}' "$folder/groff"; then exec "$folder/groff" "$@"; fi
done
echo 'groff: not installed' >&2
exit 127`;
}

/** `command` is the words that run v7refer, with any global flags. Returns the names installed. */
export function installLinks(
  files: Files,
  directory: string,
  dialect: Dialect,
  command: readonly string[],
): string[] {
  const folder = files.resolve(directory);
  const run = (...words: string[]): string =>
    `exec ${[...command, ...words].map(singleQuoted).join(' ')} "$@"`;
  const scripts = new Map([
    ...NAMES[dialect].own.map((name) => [name, run(dialect, name)] as const),
    ...NAMES[dialect].v7.map((name) => [name, run(name)] as const),
    ...(dialect === 'gnu' ? [['groff', groffScript(folder)] as const] : []),
  ]);
  for (const name of scripts.keys()) {
    const path = within(folder, name);
    const info = files.stat(path, false);
    if (info && (info.kind !== 'file' || !peek(files, path).includes(MARK))) {
      throw new V7ReferError(
        'EXISTS',
        `${within(directory, name)}: already exists, and is not one of our links; choose another folder`,
      );
    }
  }
  files.makeDirectory(folder);
  for (const [name, script] of scripts) {
    const path = within(folder, name);
    files.replace([{ path, data: Buffer.from(`#!/bin/sh\n${MARK}\n${script}\n`) }]);
    onHost(path, () => chmodSync(path, 0o755));
  }
  return [...scripts.keys()];
}
