/** `v7refer fs`: the verbs that work on a disk image. */
import type { Command } from 'commander';
import { V7ReferError } from '../base/errors.js';
import type { PutOptions } from '../host/fs/put.js';
import type { MkfsFlags } from '../host/fs/verbs.js';
import type { Ownership, RemoveOptions } from '../tools/fs/change.js';
import type { ListOptions } from '../tools/fs/list.js';
import type { Context } from './context.js';
import { examples, timeValue, wholeNumber } from './declare.js';
import { addVerb, andDestination, deviceNumber, octalMode, type Verb } from './fs-declare.js';

const JSON_FLAG = ['--json', 'report as JSON'] as const;
const RECURSIVE = ['-r, --recursive', 'take in directories and all below them'] as const;
const MODE = ['-m, --mode <octal>', 'the permissions', octalMode] as const;
const OWNER = ['--owner <user[:group]>', "the owner: numbers, or names from the image's /etc"] as const;
const PRESERVE = ['-p, --preserve', 'keep modes, owners and times'] as const;
const FOLLOW = ['-L, --dereference', 'follow the symbolic links inside folders'] as const;

type Add = <Flags>(verb: Verb<Flags>) => void;

function addReaders(add: Add): void {
  add<{ json?: boolean }>({
    form: 'info',
    summary: 'list the file systems in an image',
    flags: [JSON_FLAG],
    examples: ['rp06.dsk'],
    run: ({ verbs, flags }) => verbs.info(flags),
  });
  add<ListOptions>({
    form: 'ls [path...]',
    summary: 'list directories',
    flags: [
      ['-l, --long', 'show mode, links, owner, group, size and time (UTC)'],
      ['-a, --all', 'show . and .. too'],
      ['-i, --inode', 'show inode numbers'],
      ['-d, --directory', 'show directories themselves, not their contents'],
      ['-R, --recursive', 'list all directories below as well'],
      JSON_FLAG,
    ],
    examples: ['-l rp06.dsk /usr/dict/papers', "rp06.dsk '/usr/src/cmd/*.y'", '-R --partition 7 rp06.dsk'],
    run: ({ verbs, operands, flags }) => verbs.ls(operands, flags),
  });
  add({
    form: 'cat <path...>',
    summary: 'print files',
    examples: ['rp06.dsk /etc/passwd'],
    run: ({ verbs, operands }) => verbs.cat(operands),
  });
  add<{ recursive?: boolean; preserve?: boolean }>({
    form: 'get <path...>',
    usage: '<source...> [destination]',
    summary: 'copy files out of an image',
    flags: [RECURSIVE, PRESERVE],
    force: 'replace host files that hold something else',
    examples: ['rp06.dsk /usr/dict/words', '-rp rp06.dsk /usr/src/cmd/refer refer-source'],
    run: ({ verbs, operands, flags }) =>
      verbs.get(...andDestination(operands.length === 1 ? [...operands, '.'] : operands), flags),
  });
}

function addWriters(addAny: Add): void {
  const add: Add = (verb) => addAny({ force: 'write although the image is in use or damaged', ...verb });
  add<PutOptions>({
    form: 'put <path...>',
    usage: '<source...> <destination>',
    summary: 'copy files into an image; - is standard input',
    flags: [RECURSIVE, PRESERVE, FOLLOW, MODE, OWNER, ['--mtime <time>', 'the time of change', timeValue]],
    examples: ['rp06.dsk hello.c /tmp', '-r --owner dmr rp06.dsk project /usr/dmr'],
    run: ({ verbs, operands, flags }) => verbs.use((image) => image.put(...andDestination(operands), flags)),
  });
  add<Ownership>({
    form: 'mkdir <path...>',
    summary: 'make directories',
    flags: [['-p, --parents', 'make missing parents, and accept a directory that exists'], MODE, OWNER],
    examples: ['-p rp06.dsk /usr/dmr/papers'],
    run: ({ verbs, operands, flags }) => verbs.use((image) => image.mkdir(operands, flags)),
  });
  add<RemoveOptions>({
    form: 'rm <path...>',
    summary: 'remove files and directories',
    flags: [
      RECURSIVE,
      ['-d, --dir', 'remove empty directories'],
      ['-f, --ignore-missing', 'pass over files that are not there'],
    ],
    examples: ['rp06.dsk /tmp/hello.c', '-r rp06.dsk /usr/dmr/project'],
    run: ({ verbs, operands, flags }) => verbs.use((image) => image.rm(operands, flags)),
  });
  add({
    form: 'mv <path...>',
    usage: '<source...> <destination>',
    summary: 'rename or move files and directories',
    examples: ['rp06.dsk /tmp/hello.c /usr/dmr'],
    run: ({ verbs, operands }) => verbs.use((image) => image.mv(...andDestination(operands))),
  });
  add({
    form: 'ln <path...>',
    usage: '<source...> <destination>',
    summary: 'give files another name',
    examples: ['rp06.dsk /bin/ed /bin/edit'],
    run: ({ verbs, operands }) => verbs.use((image) => image.ln(...andDestination(operands))),
  });
  add<Ownership>({
    form: 'mknod <path> <b|c> <major> <minor>',
    summary: 'make a block or character device',
    flags: [MODE, OWNER],
    examples: ['rp06.dsk /dev/rp5 b 6 5'],
    run: ({ verbs, operands: [path, letter, major, minor], flags }) => {
      if (letter !== 'b' && letter !== 'c') throw new V7ReferError('USAGE', `${letter}: a device is b or c`);
      const type = letter === 'b' ? 'block' : 'character';
      const device = { type, major: deviceNumber(major), minor: deviceNumber(minor) } as const;
      return verbs.use((image) => image.mknod(path, device, flags));
    },
  });
  add<{ recursive?: boolean }>({
    form: 'chmod <octal> <path...>',
    summary: 'change permissions',
    flags: [['-R, --recursive', RECURSIVE[1]]],
    examples: ['rp06.dsk 755 /usr/bin/hello'],
    run: ({ verbs, operands: [mode, ...paths], flags }) =>
      verbs.use((image) => image.chmod(paths, octalMode(mode), flags)),
  });
  add<{ recursive?: boolean }>({
    form: 'chown <user[:group]> <path...>',
    summary: 'change owners',
    flags: [['-R, --recursive', RECURSIVE[1]]],
    examples: ['-R rp06.dsk dmr /usr/dmr'],
    run: ({ verbs, operands: [owner, ...paths], flags }) =>
      verbs.use((image) => image.chown(paths, owner, flags)),
  });
  add<Partial<MkfsFlags>>({
    form: 'mkfs',
    summary: 'make an image, or with --partition or --offset a file system in one',
    force: 'overwrite an existing file or file system',
    flags: [
      ['--drive <name>', 'rk05, rl01, rl02, rm03, rp04, rp05 or rp06 (required)'],
      ['--from <folder>', 'fill it from this host folder'],
      PRESERVE,
      FOLLOW,
      ['--boot <file>', 'the boot block'],
      ['--blocks <n>', 'make one file system, of this many 512-byte blocks', wholeNumber],
      ['--inodes <n>', 'how many inodes each file system has', wholeNumber],
      ['--time <time>', "the image's clock (default: 1979-01-01)", timeValue],
    ],
    examples: ['new.rk05 --drive rk05', 'new.rp06 --drive rp06 --from tree --boot hpuboot'],
    run: ({ verbs, flags: { drive, ...flags } }) => {
      if (drive === undefined) throw new V7ReferError('USAGE', 'which drive? Give one, such as --drive rk05');
      return verbs.mkfs({ ...flags, drive });
    },
  });
  add<{ repair?: boolean; json?: boolean }>({
    form: 'check',
    summary: "find what V7's icheck and dcheck find; the status is 1 if there is anything",
    flags: [
      ['--repair', 'rebuild the free list and the link counts, and undo a change cut short'],
      JSON_FLAG,
    ],
    examples: ['rp06.dsk', '--repair --partition 7 rp06.dsk'],
    run: ({ verbs, flags }) => verbs.check(flags),
  });
}

export function addFsCommands(program: Command, context: Context): void {
  const group = program
    .command('fs')
    .description('list, copy, make and check files in a V7 disk image')
    .addHelpText(
      ...examples(
        'v7refer fs mkfs new.dsk --drive rk05',
        'v7refer fs put new.dsk notes.txt /',
        'v7refer fs ls -l new.dsk',
      ),
    );
  const add: Add = (verb) => addVerb(group, context, verb);
  addReaders(add);
  addWriters(add);
}
