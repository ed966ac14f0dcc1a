/** As much of the shell as the golden cases use, run in memory, so that hundreds of them take a moment. */
import { main } from '../../src/cli.js';
import { Capture, inputOf, MemoryFiles } from '../../src/system/memory.js';
import { readAll } from '../../src/system/system.js';

const TOKEN = /'[^']*'|\|\||>>|[|;<>()\n]|[^\s|;<>()']+/g;
const REDIRECTIONS = ['<', '>', '>>'];

/** list: pipelines between ; and newline; pipeline: commands between |; command: words or (list), with redirections. */
function parse(tokens) {
  const list = [];
  while (tokens.length > 0 && tokens[0] !== ')') {
    if (tokens[0] === ';' || tokens[0] === '\n') tokens.shift();
    else {
      const onFailure = tokens[0] === '||' && Boolean(tokens.shift());
      const pipeline = [parseCommand(tokens)];
      while (tokens[0] === '|' && tokens.shift()) pipeline.push(parseCommand(tokens));
      list.push({ pipeline, onFailure });
    }
  }
  return list;
}

function parseCommand(tokens) {
  const command = { words: [] };
  while (tokens.length > 0 && !['|', '||', ';', '\n', ')'].includes(tokens[0])) {
    const token = tokens.shift();
    if (REDIRECTIONS.includes(token)) command[token] = tokens.shift();
    else if (token === '(') [command.list] = [parse(tokens), tokens.shift()];
    else command.words.push(token.replace(/^'(.*)'$/s, '$1'));
  }
  return command;
}

/** The one shape of awk program that the cases use: END { for (i = 0; i < N; i++) printf "format", arguments }. */
function awk(program) {
  const [, count, format, rest] = /^END \{ for \(i = 0; i < (\d+); i\+\+\) printf (".*?"), (.*) \}$/.exec(
    program,
  );
  const valueOf = (text, i) =>
    text.startsWith('"') ? JSON.parse(text) : i % Number(text.split('% ')[1] ?? Infinity);
  const line = (i) => {
    const values = rest.split(', ').map((text) => valueOf(text, i));
    return JSON.parse(format).replace(/%0?(\d*)[sd]/g, (_, width) =>
      String(values.shift()).padStart(Number(width), '0'),
    );
  };
  return Array.from({ length: Number(count) }, (_, i) => line(i)).join('');
}

export class Shell {
  clock = 297086400;
  files = new MemoryFiles(() => this.clock);
  stdout = new Capture();
  stderr = new Capture();

  /** `prefix(name)` gives the arguments that run a tool of that name. */
  constructor(inputs, prefix) {
    this.prefix = prefix;
    this.root = this.files;
    for (const [path, data] of Object.entries(inputs)) this.files.replace([{ path, data }]);
  }

  async run(script) {
    const status = await this.list(parse(script.match(TOKEN) ?? []), inputOf(''), this.stdout);
    return { status, stdout: this.stdout.bytes(), stderr: this.stderr.bytes(), files: this.tree('') };
  }

  tree(folder) {
    const entries = this.root.list(folder || '.').flatMap((name) => {
      const path = folder + name;
      return this.root.stat(path).kind === 'file'
        ? [[path, this.root.readFile(path)]]
        : Object.entries(this.tree(`${path}/`));
    });
    return Object.fromEntries(entries);
  }

  async list(list, stdin, stdout) {
    let status = 0;
    for (const { pipeline, onFailure } of list) {
      if (onFailure && status === 0) continue;
      let input = stdin;
      for (const command of pipeline) {
        const output = command === pipeline.at(-1) ? stdout : new Capture();
        status = await this.command(command, input, output);
        if (output !== stdout) input = { ...inputOf(output.bytes()), isPipe: true };
      }
    }
    return status;
  }

  async command(command, stdin, stdout) {
    const from = command['<'];
    const input =
      from === undefined
        ? stdin
        : { ...inputOf(from === '/dev/null' ? '' : this.files.readFile(from)), isPipe: false };
    const path = command['>'] ?? command['>>'];
    const output = path ? new Capture() : stdout;
    const status = command.list
      ? await this.list(command.list, input, output)
      : await this.simple(command.words, input, output);
    const before = command['>>'] && this.files.stat(path) ? [this.files.readFile(path)] : [];
    if (path) this.files.replace([{ path, data: [...before, output.bytes()] }]);
    return status;
  }

  async simple([name, ...args], stdin, stdout) {
    const { files } = this;
    const builtins = {
      ':': () => {},
      awk: () => stdout.write(awk(args[0])),
      cat: () =>
        (args.length > 0 ? args.map((path) => files.readFile(path)) : [readAll(stdin)]).forEach((data) =>
          stdout.write(data),
        ),
      cd: () => (this.files = files.from(args[0])),
      cp() {
        const path = files.stat(args[1])?.kind === 'directory' ? `${args[1]}/${args[0]}` : args[1];
        files.replace([{ path, data: files.readFile(args[0]) }]);
      },
      echo: () => stdout.write(`${args.join(' ')}\n`),
      mkdir: () => args.forEach((path) => files.makeDirectory(path)),
      rm: () => files.replace(args.map((path) => ({ path, data: null }))),
      sleep: () => (this.clock += Number(args[0])),
    };
    if (name === 'test') return files.stat(args[1]) ? 0 : 1;
    if (builtins[name]) return (builtins[name](), 0);
    return main([...this.prefix(name), ...args], {
      files,
      stdin,
      stdout,
      stderr: this.stderr,
      env: {},
      now: () => this.clock,
    });
  }
}
