import type { Output } from './system.js';

/** What a tool has to say on standard error, and the exit status that follows from it. */
export class Diagnostics {
  status = 0;
  private readonly said = new Set<string>();

  constructor(
    private readonly stderr: Output,
    private readonly tool: string,
  ) {}

  /** Each of `details` goes on an indented line of its own. */
  warn(message: string, details: readonly string[] = []): void {
    const lines = [`${this.tool}: ${message}`, ...details.map((detail) => `  ${detail}`)];
    this.stderr.write(lines.map((line) => `${printable(line)}\n`).join(''));
  }

  /** Warns unless there has been a warning on this `topic`. */
  warnOnce(topic: string, message: string): void {
    if (!this.said.has(topic)) this.warn(message);
    this.said.add(topic);
  }

  /** Reports something that makes the run a failure, though the work goes on. */
  fail(message: string, details: readonly string[] = []): void {
    this.warn(message, details);
    this.status = 1;
  }
}

export function octalEscape(character: string): string {
  return `\\${character.charCodeAt(0).toString(8).padStart(3, '0')}`;
}

/** Messages quote users' files: a control character in one must not drive the terminal. */
function printable(line: string): string {
  return line.replace(/[\0-\x08\n-\x1f\x7f-\x9f]/g, octalEscape);
}

/** `1 record`, `2,000 records`. */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${grouped(count)} ${count === 1 ? noun : plural}`;
}

/** 65536 as `65,536`, without loading the locale data. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}
