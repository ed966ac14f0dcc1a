import { V7ReferError } from '../base/errors.js';
import { printable } from '../base/phrases.js';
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
    this.stderr.write(lines.map((line) => `${printable(line.replaceAll('\t', ' '))}\n`).join(''));
  }

  /** Warns unless there has been a warning on this `topic`. */
  warnOnce(topic: string, message: string): void {
    if (!this.said.has(topic)) this.warn(message);
    this.said.add(topic);
  }

  failOnce(message: string): void {
    this.warnOnce(message, message);
    this.status = 1;
  }

  /** Runs `work`. If the user's input makes it fail, says so after `place` and goes on. */
  attempt(work: () => void, place?: string): void {
    try {
      work();
    } catch (error) {
      if (!(error instanceof V7ReferError) || error.code === 'CLOSED_PIPE') throw error;
      this.fail(place === undefined ? error.message : `${place}: ${error.message}`);
    }
  }

  /** Reports something that makes the run a failure, though the work goes on. */
  fail(message: string, details: readonly string[] = []): void {
    this.warn(message, details);
    this.status = 1;
  }
}
