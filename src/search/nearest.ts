/** What a failed search can still say, in any dialect: which words no record has, and which records come nearest. */
import type { DataFile } from './data-file.js';
import { Hit } from './hit.js';

const NEAREST = 3;

export interface Nearest {
  /** A line that names the words which no record has, if there are any. */
  readonly unknown?: string;
  /** A line for each of the nearest records, best first. */
  readonly lines: readonly string[];
  /** How many of the words the best one has. */
  readonly bestLevel?: number;
}

export function nearestIn(files: readonly DataFile[], words: readonly string[]): Nearest {
  const unknown = words.filter((word) => !files.some((file) => file.fullText().has(word)));
  const nearest = files
    .flatMap((file) =>
      file
        .fullText()
        .nearest(words, NEAREST)
        .map((match) => ({ file, ...match })),
    )
    .sort((a, b) => b.level - a.level)
    .slice(0, NEAREST);
  return {
    unknown:
      unknown.length > 0 ? `no record has ${unknown.map((word) => `'${word}'`).join(' or ')}` : undefined,
    lines: nearest.map(({ file, span }) => `nearest: ${new Hit({ file: file.path, span }, file).describe()}`),
    bestLevel: nearest[0]?.level,
  };
}
