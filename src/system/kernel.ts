/** Starts the WebAssembly kernel of src/kernel. Whatever it does, plain code does too, only more slowly. */
import libraries from './libraries.cjs';

/** For less than this, starting the kernel costs more than it saves. */
export const KERNEL_PAYS_BYTES = 1 << 17;

/** A place in the kernel's memory, or a count that it keeps. */
type Cell = { readonly value: number };

export interface Kernel {
  readonly memory: { readonly buffer: ArrayBuffer };
  readonly WINDOW: Cell;
  readonly WORD: Cell;
  readonly LINES: Cell;
  readonly KEYS: Cell;
  readonly ROWS: Cell;
  readonly rowCount: Cell;
  setWords(truncate: number, wantsShortWords: boolean, mindsAccents: boolean): void;
  setLimits(maxKeys: number, keyedBytes: number, pieceBytes: number, usualBytes: number): void;
  takeRecords(start: number, end: number): number;
}

let compiled: WebAssembly.Module | undefined;

/** Undefined where it cannot run: before a build, in the lab, without vectors, or under a limit on address space. */
export function startKernel(keyOfWord: () => number): Kernel | undefined {
  try {
    compiled ??= new WebAssembly.Module(libraries.kernel());
    return new WebAssembly.Instance(compiled, { vocabulary: { keyOfWord } }).exports as unknown as Kernel;
  } catch {
    return undefined;
  }
}
