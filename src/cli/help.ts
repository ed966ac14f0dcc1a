/** What a command's help says beyond commander's own part. It is kept as data, which the man page reads too. */
import { Command, type AddHelpTextContext, type AddHelpTextPosition } from 'commander';

/** A term as it is typed, and what it means. */
export type Row = readonly [term: string, meaning: string];

export type Passage =
  | { readonly kind: 'notes' | 'examples'; readonly lines: readonly string[] }
  | { readonly kind: 'table'; readonly heading: string; readonly rows: readonly Row[] };

/** commander calls it only when it prints the help. */
type HelpText = ((context: AddHelpTextContext) => string) & { readonly passage?: Passage };

/** A command that remembers its passages, as do all the commands under it. */
export class DocumentedCommand extends Command {
  declare readonly commands: readonly DocumentedCommand[];
  readonly passages: Passage[] = [];

  override createCommand(name?: string): DocumentedCommand {
    return new DocumentedCommand(name);
  }

  override addHelpText(position: AddHelpTextPosition, text: string | HelpText): this {
    if (typeof text === 'string') return this.addHelpText(...notes(text));
    if (text.passage) this.passages.push(text.passage);
    return super.addHelpText(position, text);
  }
}

function textOf(passage: Passage, command: Command): string {
  if (passage.kind !== 'table') {
    const { kind, lines } = passage;
    const shown = kind === 'notes' ? lines : ['Examples:', ...lines.map((line) => `  ${line}`)];
    return lines.length > 0 ? `\n${shown.join('\n')}` : '';
  }
  const help = command.createHelp();
  const width = Math.max(...passage.rows.map(([term]) => term.length));
  const rows = passage.rows.map(([term, meaning]) => help.formatItem(term, width, meaning, help));
  return rows.length > 0 ? `\n${passage.heading}:\n${rows.join('\n')}` : '';
}

function after(passage: Passage): ['after', HelpText] {
  return ['after', Object.assign(({ command }: AddHelpTextContext) => textOf(passage, command), { passage })];
}

/** The arguments of addHelpText that end a command's --help with examples. */
export function examples(...lines: string[]): ['after', HelpText] {
  return after({ kind: 'examples', lines });
}

/** The same for prose, in lines that fit 80 columns. An empty line parts paragraphs; an indented one is kept as it is. */
export function notes(...lines: string[]): ['after', HelpText] {
  return after({ kind: 'notes', lines });
}

/** The same for a list of terms. */
export function table(heading: string, rows: readonly Row[]): ['after', HelpText] {
  return after({ kind: 'table', heading, rows });
}
