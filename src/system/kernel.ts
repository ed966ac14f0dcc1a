/** Starts the WebAssembly kernel of src/kernel. Whatever it does, plain code does too, only more slowly. */
import libraries from './libraries.cjs';

/** For less than this, starting the kernel costs more than it saves. */
export const KERNEL_PAYS_BYTES = 1 << 17;

type Place = 'WINDOW' | 'WORD' | 'LINES' | 'KEYS' | 'STARTS' | 'LENGTHS' | 'KEY_ENDS' | 'LOSSES' | 'MARKS';
export type Setting = 'truncate' | 'wantsShortWords' | 'mindsAccents' | 'spansBlankLine' | 'maxKeys' | 'keyedBytes' | 'pieceBytes' | 'usualBytes';

/** What src/kernel/index.ts exports: places in its memory, its variables and its functions. */
export interface Kernel extends Readonly<Record<Place | Setting | 'recordCount', { value: number }>> {
  readonly memory: { readonly buffer: ArrayBuffer };
  takeRecords(start: number, end: number, offset: number, keysBefore: number): number;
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
