/**
 * The one way to write a file that the user named. It is whole or absent; it is never one of the
 * command's inputs, under any name; and it takes an old file's place only if the rule allows that.
 */
import { V7ReferError } from '../base/errors.js';
import { folderOf } from './path.js';
import { contentsOf, using, type Contents, type Files, type System } from './system.js';

const HEAD_BYTES = 1 << 16;

export interface OutputRule {
  /** The user said to replace what is there. An input is spared all the same. */
  readonly force?: boolean;
  /** The option that says so, for the message (--force). */
  readonly flag?: string;
  /** What the command reads. The host's files know besides what this process has read so far. */
  readonly inputs?: Iterable<string>;
  /** The files that it is the command's job to replace, known by their first 64 KB. `name` is such as "a tape". */
  readonly kind?: { readonly name: string; recognises(head: Buffer): boolean };
}

export function isInputError(path: string, input: string): V7ReferError {
  const what = input === path ? 'is an input' : `is the same file as ${input}, an input`;
  return new V7ReferError('DENIED', `${path}: ${what} of this command, and is never replaced`);
}

export function existsError(path: string, { kind, flag = '--force' }: OutputRule = {}): V7ReferError {
  const what = kind ? `exists and is not ${kind.name}` : 'already exists';
  return new V7ReferError('EXISTS', `${path}: ${what}; ${flag} replaces it`);
}

/** For what cannot go to standard output, so that `-` never makes a file of that name. */
export function requireName(path: string | undefined, what: string): void {
  if (path === '-' || path === '')
    throw new V7ReferError('USAGE', `${what} needs a name, and cannot go to standard output`);
}

/** The first bytes of a file that may be replaced. Looking does not make it an input. */
export function peek(files: Files, path: string, bytes = HEAD_BYTES): Buffer {
  return using(files.open(path, { peek: true }), (file) => file.read(0, Math.min(bytes, file.size)));
}

function identityOf(files: Files, path: string): string | undefined {
  return files.identify ? files.identify(path) : files.stat(path) && files.resolve(path);
}

/** Fails if one of `outputs` is one of `inputs`, under any name or link. */
export function spareInputs(files: Files, outputs: readonly string[], inputs: Iterable<string>): void {
  const taken = new Map(outputs.map((path) => [identityOf(files, path), path]));
  taken.delete(undefined);
  if (taken.size === 0) return;
  for (const input of inputs) {
    const output = input === '-' ? undefined : taken.get(identityOf(files, input));
    if (output !== undefined) throw isInputError(output, input);
  }
}

/** Fails unless `path` may be written. Call it before long work; `writeOutput` calls it again. */
export function checkOutput(files: Files, path: string, rule: OutputRule = {}, data?: Buffer): void {
  if (path === '-') return;
  if (path === '') throw new V7ReferError('USAGE', 'the name of the file to write is empty');
  const old = files.stat(path);
  const folder = folderOf(path) || '.';
  if (!old && files.stat(folder)?.kind !== 'directory')
    throw new V7ReferError('NOT_FOUND', `${folder}: no such directory`);
  if (!old) return;
  if (old.kind !== 'file') throw new V7ReferError('EXISTS', `${path}: is not an ordinary file`);
  spareInputs(files, [path], rule.inputs ?? []);
  const input = files.readAs?.(path);
  if (input !== undefined) throw isInputError(path, input);
  if (rule.force || old.size === 0 || rule.kind?.recognises(peek(files, path))) return;
  if (data?.length !== old.size || !peek(files, path, old.size).equals(data)) throw existsError(path, rule);
}

/** Writes a file, or for `-` standard output. An old file that is empty, or the same already, is no obstacle. */
export function writeOutput(
  { files, stdout }: Pick<System, 'files' | 'stdout'>,
  path: string,
  contents: Contents,
  rule: OutputRule = {},
): void {
  const data = contentsOf(contents);
  if (path === '-') return stdout.write(data);
  checkOutput(files, path, rule, data);
  files.replace([{ path, data }]);
}
