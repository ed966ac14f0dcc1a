/** refer's historical arguments. */
import { numberOf, readFlags, type Draft } from '../flags.js';
import { Run, type Mode } from '../../system/run.js';
import type { System } from '../../system/system.js';
import { refer, type ReferOptions } from './refer.js';

/** The flags that later refers added, and who has them. */
const DIALECTS: readonly (readonly [RegExp, readonly string[]])[] = [
  [/^-[fBPSi]/, ['gnu', 'utroff']],
  [/^-([CRtv]|-style|-version)/, ['gnu']],
  [/^-d/, ['utroff']],
];

function dialectFor(flag: string): string {
  const dialects = DIALECTS.find(([pattern]) => pattern.test(flag))?.[1];
  return dialects
    ? `it belongs to ${dialects.map((name) => `"v7refer ${name} refer"`).join(' and ')}`
    : 'see --help';
}

/** refer with its historical arguments. */
export function referCommand(system: System, args: readonly string[], mode: Mode): number {
  const run = new Run(system, 'refer', mode);
  const databases: string[] = [];
  const options: Draft<ReferOptions> = { ...mode, databases };
  options.documents = readFlags(
    run,
    args,
    {
      a: (flag) => (options.reverse = flag.number() > 0 ? flag.number() : Infinity),
      b: ({ attached }) => (options.bare = attached.startsWith('1') ? 'marks' : 'all'),
      c: ({ attached }) => (options.capitals = attached),
      e: () => (options.collect = true),
      k: ({ attached }) => (options.labels = { ...options.labels, field: attached[0] ?? 'L' }),
      l({ attached }) {
        const [nameLength, dateLength] = attached.split(',').map((text) => numberOf(run, '-l', text));
        options.labels = { ...options.labels, nameLength, dateLength };
      },
      n: () => (options.defaultDatabase = false),
      p: (flag) => databases.push(flag.value()),
      s: ({ attached }) => (options.sort = attached || (options.sort ?? 'AD')),
    },
    dialectFor,
  );
  return refer(system, options);
}
