import type { Files } from './system.js';

/** `lower`'s files, except that the paths which `isUpper` picks are `upper`'s. Only `upper` is ever changed. */
export function overlay(lower: Files, upper: Files, isUpper: (path: string) => boolean): Files {
  const holder = (path: string): Files => (isUpper(path) ? upper : lower);
  return {
    stat: (path, followLinks) => holder(path).stat(path, followLinks),
    open: (path) => holder(path).open(path),
    readFile: (path) => holder(path).readFile(path),
    list: (path) => holder(path).list(path),
    resolve: (path) => holder(path).resolve(path),
    makeDirectory: (path) => upper.makeDirectory(path),
    replace: (files) => upper.replace(files),
  };
}
