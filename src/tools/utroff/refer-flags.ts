/** The arguments of Utroff's refer. */
import { numberOf, readFlags, type Draft } from '../flags.js';
import { Run } from '../../system/run.js';
import type { System } from '../../system/system.js';
import type { UtroffAnnotation } from '../../cite/utroff/bibliography.js';
import { utroffRefer, type UtroffReferOptions } from './refer.js';

/** `K.KW` as the field K and the macro .KW. A field alone puts a blank line in the macro's place. */
function annotationOf(text: string): UtroffAnnotation {
  const [, field, macro] = /^%?([^.]?)(.*)$/su.exec(text) ?? [];
  return text === '' ? {} : { field: field || undefined, macro };
}

function adviceOn(flag: string): string {
  return /^-([CRtv]|-style|-version)/.test(flag) ? 'it belongs to "v7refer gnu refer"' : 'see --help';
}

export function utroffReferCommand(system: System, args: readonly string[]): number {
  const run = new Run(system, 'utroff refer');
  const databases: string[] = [];
  const options: Draft<UtroffReferOptions> = { databases, unicode: args.includes('--unicode') };
  const setLabels = (style: UtroffReferOptions['labels']): void => {
    options.labels = { ...options.labels, ...style };
  };
  options.documents = readFlags(
    run,
    args.filter((argument) => argument !== '--unicode'),
    {
      a: (flag) => (options.reverse = flag.number() || Infinity),
      b: ({ attached }) => (options.bare = attached[0] === '1' ? 'marks' : 'all'),
      c: ({ attached }) => (options.capitals = attached),
      d: ({ attached }) => (options.nameStrings = attached),
      e: () => (options.collect = true),
      f: (flag) => (options.firstNumber = flag.number()),
      i: () => (options.iso690 = true),
      k: ({ attached }) => setLabels({ field: attached[0] ?? 'L' }),
      l({ attached }) {
        const [name, date = ''] = attached.split(',');
        setLabels({ nameLength: numberOf(run, '-l', name), dateLength: numberOf(run, '-l', date) });
      },
      n: () => (options.defaultDatabase = false),
      p: (flag) => databases.push(flag.value()),
      s: ({ attached }) => (options.sort = attached || options.sort || 'AD'),
      B: ({ attached }) => Object.assign(options, { bibliography: annotationOf(attached), bare: 'all' }),
      P: () => (options.movePunctuation = true),
      S: () => (options.science = true),
    },
    adviceOn,
  );
  return utroffRefer(system, options);
}
