import { WORD_BYTES } from './word.js';

/** The heap grows by whole multiples of this. */
const GROWTH_WORDS = 512;

interface Run {
  words: number;
  free: boolean;
}

/**
 * The heap of a V7 program, by sizes alone. Each block costs a word more than was asked for.
 * When no free run will do, the heap grows by more than the whole request, however much is free
 * at its end; that is why the limits are not a plain sum.
 */
export class Arena {
  private runs: Run[] = [];
  /** The bytes between the end of the program's data and its break. */
  bytes = 0;

  constructor(private readonly roomBytes: number) {}

  /** False when the heap would have to grow past its room. */
  allocate(bytes: number): boolean {
    const words = Math.ceil(bytes / WORD_BYTES) + 1;
    const fits = (run: Run): boolean => run.free && run.words >= words;
    if (!this.runs.some(fits) && !this.grow(words)) return false;
    const at = this.runs.findIndex(fits);
    this.runs.splice(at, 1, { words, free: false }, { words: this.runs[at].words - words, free: true });
    return true;
  }

  releaseAll(): void {
    this.runs = [{ words: this.runs.reduce((sum, run) => sum + run.words, 0), free: true }];
  }

  private grow(words: number): boolean {
    const growth = (Math.floor(words / GROWTH_WORDS) + 1) * GROWTH_WORDS;
    if (this.bytes + growth * WORD_BYTES > this.roomBytes) return false;
    // The first growth gives up a word to mark the heap's end.
    const gained = this.bytes === 0 ? growth - 1 : growth;
    const last = this.runs.at(-1);
    if (last?.free) last.words += gained;
    else this.runs.push({ words: gained, free: true });
    this.bytes += growth * WORD_BYTES;
    return true;
  }
}
