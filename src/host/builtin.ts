import { createRequire } from 'node:module';

interface Builtins {
  child_process: typeof import('node:child_process');
  os: typeof import('node:os');
  tty: typeof import('node:tty');
  v8: typeof import('node:v8');
  zlib: typeof import('node:zlib');
}

/** Loads one of Node's slower modules when it is first needed, which for most commands is never. */
export function builtin<Name extends keyof Builtins>(name: Name): Builtins[Name] {
  return createRequire(process.execPath)(`node:${name}`) as Builtins[Name];
}
