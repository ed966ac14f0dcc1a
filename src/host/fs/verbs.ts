/** The `fs` verbs as commands: each opens the image, does its work, prints, and returns the exit status. */
import { V7ReferError } from '../../base/errors.js';
import { printable } from '../../base/phrases.js';
import { Image } from '../../system/image.js';
import type { System } from '../../system/system.js';
import { check, checkAsText, describe, infoAsText } from '../../tools/fs/inspect.js';
import { concatenate, list, listingAsJson, listingAsText, type ListOptions } from '../../tools/fs/list.js';
import type { MkfsOptions } from '../../v7fs/mkfs.js';
import type { OnDamage } from '../../v7fs/tree.js';
import { ChangedWhileReading, openHostDisk } from '../disk/disk.js';
import type { HostImageOptions } from '../image.js';
import { get, type GetOptions } from './get.js';
import { makeImage } from './mkfs.js';
import { put, type PutOptions } from './put.js';

export * as changes from '../../tools/fs/change.js';

const MOST_TRIES = 20;

interface Json {
  readonly json?: boolean;
}

export interface MkfsFlags extends Omit<MkfsOptions, 'boot'>, Pick<PutOptions, 'preserve' | 'dereference'> {
  readonly from?: string;
  readonly boot?: string;
}

export class Verbs {
  private readonly place: string;
  private readonly damage = new Set<string>();
  private readonly report: OnDamage = ({ message }) => void this.damage.add(message);
  private printed = false;

  constructor(
    private readonly host: System,
    private readonly disk: string,
    private readonly options: HostImageOptions,
    /** What diagnostics start with. */
    private readonly speaker: string,
  ) {
    this.place = host.files.resolve(disk);
  }

  /** Runs `work` on the image. Fails if it met damage, even though it went on. */
  use(work: (image: Image) => number | void): number {
    const image = new Image(openHostDisk(this.place, this.options), this.options);
    try {
      return work(image) || (this.damage.size > 0 ? 1 : 0);
    } catch (error) {
      throw error instanceof V7ReferError
        ? Object.assign(error, { message: printable(error.message) })
        : error;
    } finally {
      image.close();
      for (const message of this.damage) this.warn(message);
      this.damage.clear();
    }
  }

  info({ json }: Json): number {
    return this.read((image) => {
      const info = describe(image, this.options);
      this.print(json ? info : infoAsText(this.disk, info), json);
    });
  }

  ls(paths: readonly string[], flags: ListOptions & Json): number {
    return this.read((image) => {
      const groups = list(image, paths, flags, this.report);
      this.print(flags.json ? listingAsJson(groups) : listingAsText(image, groups, flags), flags.json);
    });
  }

  cat(paths: readonly string[]): number {
    return this.read((image) => {
      for (const piece of concatenate(image, paths)) {
        this.printed = true;
        this.host.stdout.write(piece);
      }
    });
  }

  check({ repair, json }: Json & { repair?: boolean }): number {
    return this.read((image) => {
      const result = check(image, repair);
      this.print(json ? result : checkAsText(this.disk, result), json);
      if (result.clean) return 0;
      if (json) return 1;
      if (repair)
        this.warn(
          'some damage remains: `fs get` what you can, `fs rm --force` the damaged files, and repair again',
        );
      else this.warn('--repair rebuilds the free list and the link counts');
      return 1;
    });
  }

  get(
    sources: readonly string[],
    destination: string,
    flags: Pick<GetOptions, 'recursive' | 'preserve'>,
  ): number {
    if (destination === '-' || destination === '/dev/stdout') return this.cat(sources);
    const place = this.host.files.resolve(destination) + (destination.endsWith('/') ? '/' : '');
    const hooks = { report: this.report, warn: (message: string) => this.warn(message) };
    return this.use((image) => get(image, sources, place, { ...flags, ...hooks, imagePlace: this.place }));
  }

  put(sources: readonly string[], destination: string, flags: PutOptions): number {
    return this.use((image) =>
      put(image, this.host, sources, destination, { ...flags, imagePlace: this.place }).forEach((text) =>
        this.warn(text),
      ),
    );
  }

  mkfs({ from, boot, preserve, dereference, ...flags }: MkfsFlags): number {
    if (from !== undefined && this.host.files.stat(from)?.kind !== 'directory') {
      throw new V7ReferError('NOT_A_DIRECTORY', `--from ${from}: no such directory`);
    }
    const fill = (image: Image): void => {
      const copying = { recursive: true, preserve, dereference, movesClock: flags.time === undefined };
      for (const text of put(image, this.host, [`${from}/.`], '/', { ...copying, imagePlace: this.place }))
        this.warn(text);
    };
    const extras = {
      boot: boot === undefined ? undefined : this.host.files.readFile(boot),
      fill: from ? fill : undefined,
    };
    makeImage(this.place, { ...this.options, ...flags, ...extras, name: this.disk });
    return 0;
  }

  /** As `use`, but starts again if a writer commits before anything has been printed. */
  private read(work: (image: Image) => number | void): number {
    for (let tries = 1; ; tries++) {
      try {
        return this.use(work);
      } catch (error) {
        if (!(error instanceof ChangedWhileReading) || this.printed || tries === MOST_TRIES) throw error;
      }
    }
  }

  private print(result: object, json = false): void {
    const lines = json ? [JSON.stringify(result, undefined, 2)] : (result as string[]);
    this.host.stdout.write(lines.map((line) => `${line}\n`).join(''));
  }

  private warn(message: string): void {
    this.host.stderr.write(`${this.speaker}: ${printable(message)}\n`);
  }
}
