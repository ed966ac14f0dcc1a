/** What the user has set, and what the tools make of it. Each result is worked out when asked for, and once. */
import { V7ReferError } from '../../base/errors.js';
import { Anatomy } from '../../tools/explain/anatomy.js';
import { explainQuery } from '../../tools/explain/explain.js';
import type { Explanation } from '../../tools/explain/explanation.js';
import { reportOn, type IndexReport } from '../../tools/explain/report.js';
import { slotOf } from '../../index/lesk/hash.js';
import { pubindex } from '../../tools/v7/pubindex.js';
import { keyOf } from '../../index/keys/key-code.js';
import { openBytes } from '../../system/memory.js';
import { KeyReader } from '../../index/keys/reader.js';
import { Run } from '../../system/run.js';
import type { System } from '../../system/system.js';
import { ASSETS } from './assets.js';
import { withFiller } from './filler.js';
import { outcomeOf, remembered, type Outcome } from './outcome.js';
import { systemWith } from './shell.js';

/** The bibliography's name, whatever file it came from. Its length is part of every tag's. */
export const REFS = 'refs';
const SHOWN_RECORDS = 20;

export interface Settings {
  readonly bibliography: Buffer;
  /** How many made-up records follow it. */
  readonly filler: number;
  readonly slots: number;
  readonly strict: boolean;
  readonly query: string;
}

export const EXAMPLE: Omit<Settings, 'strict'> = {
  bibliography: Buffer.from(ASSETS.refs),
  filler: 0,
  slots: 101,
  query: 'A Mathematical Theory',
};

export interface LabIndex {
  /** It holds the bibliography and the index's files. */
  readonly system: System;
  readonly anatomy: Anatomy;
  readonly report: IndexReport;
  readonly warnings: string;
  /** The keys of the bibliography, by slot. */
  keysBySlot(): ReadonlyMap<number, readonly string[]>;
}

function keysBySlot(data: Buffer, slots: number, strict: boolean): Map<number, string[]> {
  const reader = new KeyReader(new Run(systemWith({}), 'mkey', { strict }));
  const codes = new Set<number>();
  reader.read(REFS, openBytes(data, 0), ({ keys, keyCount }) => {
    for (let at = 0; at < keyCount; at++) codes.add(keys[at]);
  });
  const bySlot = new Map<number, string[]>();
  for (const key of Array.from(codes, keyOf)) {
    const slot = slotOf(key, slots);
    if (!bySlot.get(slot)?.push(key)) bySlot.set(slot, [key]);
  }
  return bySlot;
}

function buildIndex(data: Buffer, slots: number, strict: boolean): LabIndex {
  const system = systemWith({ [REFS]: data });
  if (pubindex(system, { files: [REFS], slots, strict }) !== 0)
    throw new V7ReferError('BAD_INPUT', system.stderr.text());
  const anatomy = new Anatomy(system.files, REFS);
  return {
    system,
    anatomy,
    report: reportOn(system, anatomy),
    warnings: system.stderr.text(),
    keysBySlot: remembered(() => keysBySlot(data, slots, strict)),
  };
}

export class Workspace {
  settings: Settings;
  /** The slot that the user has picked since the last change. */
  private picked?: { readonly slot: number; readonly key?: string };
  private readonly dataOf = remembered(withFiller);
  private readonly indexOf = remembered((own: Buffer, filler: number, slots: number, strict: boolean) =>
    outcomeOf(() => buildIndex(this.dataOf(REFS, own, filler), slots, strict)),
  );
  private readonly explanationOf = remembered(
    (index: Outcome<LabIndex>, query: string, strict: boolean): Outcome<Explanation> =>
      index.value
        ? outcomeOf(() => explainQuery(index.value.system, REFS, query, { strict, limit: SHOWN_RECORDS }))
        : index,
  );

  constructor(
    strict: boolean,
    readonly redraw: () => void,
  ) {
    this.settings = { ...EXAMPLE, strict };
  }

  change(settings: Partial<Settings>): void {
    this.settings = { ...this.settings, ...settings };
    this.picked = undefined;
    this.redraw();
  }

  pick(slot: number, key?: string): void {
    this.picked = { slot, key };
    this.redraw();
  }

  /** The bibliography with its made-up records. */
  get data(): Buffer {
    return this.dataOf(REFS, this.settings.bibliography, this.settings.filler);
  }

  get index(): Outcome<LabIndex> {
    const { bibliography, filler, slots, strict } = this.settings;
    return this.indexOf(bibliography, filler, slots, strict);
  }

  get explanation(): Outcome<Explanation> {
    return this.explanationOf(this.index, this.settings.query, this.settings.strict);
  }

  get keys(): Explanation['keys'] {
    return this.explanation.value?.keys ?? [];
  }

  /** The slot in view: the one picked, or else the first key's. */
  get slot(): number {
    return this.picked?.slot ?? this.keys[0]?.slot ?? 0;
  }

  /** The place in `keys` of the key in view; -1 if no key of the query goes to the slot in view. */
  get keyInView(): number {
    const wanted = this.picked?.key;
    return this.keys.findIndex(({ key, slot }) => slot === this.slot && key === (wanted ?? key));
  }
}
