import { contentsOf, type Files, type System } from '../../system/system.js';
import { Capture, openBytes } from '../../system/memory.js';

/**
 * A system in which a search can be tried without a trace: what it says is kept, and what it
 * writes (under --strict, a listing beside a changed file) goes no further than memory.
 */
export function scratchOver(system: System): System & { readonly stderr: Capture } {
  const real = system.files;
  const written = new Map<string, Buffer>();
  const opened = (path: string): ReturnType<Files['open']> | undefined => {
    const bytes = written.get(path);
    return bytes && openBytes(bytes, system.now());
  };
  const files: Files = {
    stat: (path, followLinks) => opened(path) ?? real.stat(path, followLinks),
    open: (path) => opened(path) ?? real.open(path),
    readFile: (path) => written.get(path) ?? real.readFile(path),
    list: (path) => real.list(path),
    resolve: (path) => real.resolve(path),
    makeDirectory() {},
    replace(changes) {
      for (const { path, data } of changes) if (data) written.set(path, contentsOf(data));
    },
  };
  return { ...system, files, stdout: new Capture(), stderr: new Capture() };
}
