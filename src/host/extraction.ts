/**
 * Files from V7 on their way to the host, for `fs get`, `tape extract` and `simh --out`. None takes the
 * place of another, of an input, or without leave of a file that holds something else. No link is followed.
 */
import * as fs from 'node:fs';
import * as paths from 'node:path';
import { V7ReferError } from '../base/errors.js';
import { existsError, isInputError } from '../system/output.js';
import { byWayOfDraft } from './file.js';
import { identityAt } from './identity.js';
import { isWindows, windowsName } from './windows.js';

export interface ExtractionOptions {
  /** Replace host files that hold something else. */
  readonly force?: boolean;
  /** Hears of each file that gets another name, or that comes twice. */
  readonly warn?: (message: string) => void;
}

function lookAt(place: string): fs.Stats | undefined {
  return fs.lstatSync(place, { throwIfNoEntry: false });
}

/** Whether what lies at `place` would be gone for good. What a link leads to, or has another name, stays. */
function wouldBeLost(place: string, old: fs.Stats, draft: string): boolean {
  if (!old.isFile()) return !old.isSymbolicLink();
  if (old.size === 0 || old.nlink > 1) return false;
  return old.size !== fs.statSync(draft).size || !fs.readFileSync(place).equals(fs.readFileSync(draft));
}

export class Extraction {
  /** The identities of the files and folders that have been given to V7 names. */
  private readonly taken = new Set<string | undefined>();
  private readonly spared = new Map<string, (place: string) => Error>();

  constructor(private readonly options: ExtractionOptions = {}) {}

  /** Keeps the file at `input` from being replaced. */
  spare(input: string, refusal = (place: string): Error => isInputError(place, input)): void {
    const identity = identityAt(input);
    if (identity !== undefined) this.spared.set(identity, refusal);
  }

  /**
   * A place in `folder` for the name that ends the V7 path `path`. The host itself is asked whether
   * that is taken, since it may ignore case, accents or more, and differently in each folder.
   */
  placeFor(folder: string, path: string): string {
    const name = paths.posix.basename(path);
    const fit = isWindows ? windowsName(name) : name;
    let place = paths.join(folder, fit);
    for (let count = 2; this.isTaken(place); count++) place = paths.join(folder, `${fit}~${count}`);
    const given = paths.basename(place);
    const cause = given === fit ? 'Windows forbids its name' : 'the host takes its name for that of another';
    if (given !== name) this.options.warn?.(`${path}: written as ${given}: ${cause}`);
    return place;
  }

  /** False if the folder was there already. */
  makeFolder(place: string): boolean {
    const old = lookAt(place);
    if (!old) fs.mkdirSync(place);
    else if (!old.isDirectory()) {
      const kind = old.isSymbolicLink() ? 'a symbolic link, which is not followed' : 'not a directory';
      throw new V7ReferError('NOT_A_DIRECTORY', `${place} is ${kind}`);
    }
    this.taken.add(identityAt(place));
    return !old;
  }

  /** Has `make` write a draft, given the file that it will replace, and puts that in place. */
  write(place: string, make: (draft: string, old?: fs.Stats) => void): void {
    const old = lookAt(place);
    if (old?.isDirectory()) throw new V7ReferError('IS_A_DIRECTORY', `${place}: is a directory`);
    const refusal = old && this.spared.get(identityAt(place) ?? '');
    if (refusal) throw refusal(place);
    byWayOfDraft(place, (draft) => {
      make(draft, old);
      const isOurs = this.isTaken(place);
      if (!old || (this.options.force && !isOurs) || !wouldBeLost(place, old, draft)) return;
      if (!isOurs) throw existsError(place);
      this.options.warn?.(`${place}: comes twice, and the later version is kept`);
    });
    this.taken.add(identityAt(place));
  }

  private isTaken(place: string): boolean {
    return lookAt(place)?.isSymbolicLink() === false && this.taken.has(identityAt(place));
  }
}
