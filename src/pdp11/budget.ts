/**
 * Whether V7's programs have room for a hash table. A process sees 64 KB as eight 8 KB pages.
 * The stack takes one. inv's instructions take two more; hunt and refer keep theirs in a space
 * of their own. What the program's data leaves of the rest is the heap.
 */
import { Arena } from './arena.js';
import { INT_MAX, LONG_BYTES, WORD_BYTES } from './word.js';

export const ADDRESS_SPACE_BYTES = 65536;
const PAGE_BYTES = 8192;
const STREAM_BYTES = 512;
const MATCHER_BYTES = 5600;

export type V7Program = 'inv' | 'hunt' | 'refer';

/** As V7's `size` gives them. */
const PROGRAMS = {
  inv: { text: 12224, data: 1506, bss: 1182, separate: false },
  hunt: { text: 17216, data: 1800, bss: 3048, separate: true },
  refer: { text: 25856, data: 3500, bss: 17530, separate: true },
} as const;

/** How many candidates a search has room for. */
export const V7_CANDIDATES = { inv: 0, hunt: 500, refer: 1000 } as const;

export interface TableShape {
  readonly slots: number;
  /** Whether postings are 4 bytes rather than 2. */
  readonly wide: boolean;
  /** How many candidates a search has room for, if not the program's usual number. */
  readonly listLength?: number;
  /** Whether refer is sorting and numbering, which costs it one more file buffer. */
  readonly sorting?: boolean;
}

export type HeapUse = 'entries' | 'counts' | 'candidates' | 'levels' | 'matcher' | 'file buffer';

export interface Budget {
  readonly program: V7Program;
  readonly fits: boolean;
  /** The first thing that there is no room for. */
  readonly shortOf?: HeapUse;
  /** Instructions in the same 64 KB as the data, in whole pages. */
  readonly instructionBytes: number;
  readonly dataBytes: number;
  readonly stackBytes: number;
  /** What is left of the 64 KB for the heap. */
  readonly roomBytes: number;
  /** How far the heap grew. */
  readonly heapBytes: number;
  /** What the program asks of its heap, in order. */
  readonly needs: readonly { readonly use: HeapUse; readonly bytes: number }[];
}

function needsOf(program: V7Program, table: TableShape): Budget['needs'] {
  const { slots, wide, listLength = V7_CANDIDATES[program] } = table;
  const stream = { use: 'file buffer', bytes: STREAM_BYTES } as const;
  const entries = { use: 'entries', bytes: (program === 'inv' ? slots + 1 : slots) * LONG_BYTES } as const;
  const counts = { use: 'counts', bytes: slots * WORD_BYTES } as const;
  if (program === 'inv') return [entries, counts];
  const candidates = { use: 'candidates', bytes: listLength * (wide ? LONG_BYTES : WORD_BYTES) } as const;
  const loading = program === 'hunt' ? [candidates, entries, counts] : [entries, counts, candidates];
  const levels = { use: 'levels', bytes: listLength * WORD_BYTES } as const;
  return [
    ...(table.sorting ? [stream] : []),
    stream,
    ...loading,
    levels,
    stream,
    stream,
    stream,
    { use: 'matcher', bytes: MATCHER_BYTES },
  ];
}

export function budgetOf(program: V7Program, table: TableShape): Budget {
  const { text, data, bss, separate } = PROGRAMS[program];
  const instructionBytes = separate ? 0 : Math.ceil(text / PAGE_BYTES) * PAGE_BYTES;
  const roomBytes = ADDRESS_SPACE_BYTES - PAGE_BYTES - instructionBytes - data - bss;
  const arena = new Arena(roomBytes);
  if (program === 'inv') {
    // It has written the tags and the scratch file, and closed them, before it makes its table.
    arena.allocate(STREAM_BYTES);
    arena.allocate(STREAM_BYTES);
    arena.releaseAll();
  }
  const needs = needsOf(program, table);
  // A file with no buffer still works, a byte at a time.
  const shortOf = needs.find(({ use, bytes }) => !arena.allocate(bytes) && use !== 'file buffer')?.use;
  const sizes = {
    instructionBytes,
    dataBytes: data + bss,
    stackBytes: PAGE_BYTES,
    roomBytes,
    heapBytes: arena.bytes,
  };
  return { program, fits: shortOf === undefined, shortOf, ...sizes, needs };
}

/** The size up to which every table fits. A few larger ones do too, by luck of the heap's growth. */
export function largestTable(program: V7Program, wide: boolean): number {
  let slots = 0;
  while (slots < INT_MAX && budgetOf(program, { slots: slots + 1, wide }).fits) slots++;
  return slots;
}
