/** The bytes that the hot loops look for. The bundler inlines a constant only from a module with no imports, such as this. */
export const TAB = 0x09;
export const LF = 0x0a;
export const CR = 0x0d;
export const SPACE = 0x20;
export const PERCENT = 0x25;
export const COMMA = 0x2c;
export const DOT = 0x2e;
export const ZERO = 0x30;
export const COLON = 0x3a;
export const DELETE = 0x7f;
export const BACKSLASH = 0x5c;
