/**
 * Label expressions. From the loosest binding to the tightest:
 *
 *   a?b:c      a|b  a&b      a b      a~b      a*  a+n  a-n  a.f      A  A2  'text'  @  %1  %a  (a)  <a>
 */
import { V7ReferError } from '../../../base/errors.js';
import { decodeText, type ByteString } from '../../../base/bytes.js';

/** `.+y` is what comes before the year, and `.-y` what comes after it. */
export type Part = '+' | '' | '-';

export type Operation =
  | { readonly kind: 'ifClash' }
  | { readonly kind: 'first' | 'last'; readonly count: number }
  | { readonly kind: 'function'; readonly name: string; readonly part: Part };

export type Expression =
  | { readonly kind: 'field'; readonly name: string; readonly index: number }
  | { readonly kind: 'text'; readonly text: ByteString }
  | { readonly kind: 'authors' }
  /** `format` is a, A, i, I, or the digits of the first number. */
  | { readonly kind: 'serial'; readonly format: string }
  | { readonly kind: 'apply'; readonly operand: Expression; readonly operation: Operation }
  | { readonly kind: 'separator'; readonly operand: Expression }
  | { readonly kind: 'join' | '~' | '|' | '&'; readonly left: Expression; readonly right: Expression }
  | { readonly kind: 'if'; readonly test: Expression; readonly yes: Expression; readonly no: Expression };

export interface LabelExpression {
  readonly root: Expression;
  /** Whether the tentative label depends on the reference. If not, serial numbers count all references. */
  readonly varies: boolean;
  readonly hasAuthors: boolean;
}

/** Parsing and evaluation recurse no deeper than an expression is long. */
const MAX_TOKENS = 1000;
const MAX_DEPTH = 100;
const NOTHING: Expression = { kind: 'text', text: '' };
const STARTS_TERM = /^[A-Za-z'@%(<]/;

class Parser {
  private readonly tokens: RegExpExecArray[];
  private at = 0;
  private depth = 0;

  constructor(private readonly source: ByteString) {
    this.tokens = [...source.matchAll(/'[^']*(?:''[^']*)*'?|[^ \t\n\f\v\r]/g)] as RegExpExecArray[];
  }

  get hasAuthors(): boolean {
    return this.tokens.some(([token]) => token === '@');
  }

  parse(): Expression {
    if (this.tokens.length > MAX_TOKENS) {
      throw new V7ReferError('LIMIT', `the label expression has more than ${MAX_TOKENS} parts`);
    }
    const root = this.optional();
    if (this.next !== '') this.expected('an operator or the end');
    return root;
  }

  private get next(): string {
    return this.tokens[this.at]?.[0] ?? '';
  }

  private accept(pattern: RegExp): string {
    return pattern.test(this.next) ? this.tokens[this.at++][0] : '';
  }

  private require(token: string): void {
    if (this.next !== token) this.expected(`'${token}'`);
    this.at++;
  }

  private expected(what: string): never {
    const rest = this.source.slice(this.tokens[this.at]?.index ?? this.source.length);
    const place = rest === '' ? 'at the end' : `before "${decodeText(rest)}"`;
    throw new V7ReferError(
      'BAD_INPUT',
      `in the label "${decodeText(this.source)}": expected ${what} ${place}`,
    );
  }

  /** Blanks mean nothing, even between digits. */
  private digits(): string {
    let digits = '';
    while (/^\d/.test(this.next)) digits += this.accept(/^\d/);
    if (digits.length > 9) this.expected('a number of at most nine digits');
    return digits;
  }

  private optional(): Expression {
    if (++this.depth > MAX_DEPTH) {
      throw new V7ReferError('LIMIT', `the label expression is nested more than ${MAX_DEPTH} deep`);
    }
    const expression = STARTS_TERM.test(this.next) ? this.conditional() : NOTHING;
    this.depth--;
    return expression;
  }

  private conditional(): Expression {
    const test = this.alternatives();
    if (!this.accept(/^\?/)) return test;
    const yes = this.optional();
    this.require(':');
    return { kind: 'if', test, yes, no: this.conditional() };
  }

  private alternatives(): Expression {
    let left = this.sequence();
    for (let kind; (kind = this.accept(/^[|&]/));) {
      left = { kind: kind === '|' ? '|' : '&', left, right: this.sequence() };
    }
    return left;
  }

  private sequence(): Expression {
    let left = this.substitution();
    while (STARTS_TERM.test(this.next)) left = { kind: 'join', left, right: this.substitution() };
    return left;
  }

  private substitution(): Expression {
    let left = this.term();
    while (this.accept(/^~/)) left = { kind: '~', left, right: this.term() };
    return left;
  }

  private term(): Expression {
    let operand = this.primary();
    for (let sign; (sign = this.accept(/^[*+.-]/));) {
      operand = { kind: 'apply', operand, operation: this.operation(sign) };
    }
    return operand;
  }

  private operation(sign: string): Operation {
    if (sign === '*') return { kind: 'ifClash' };
    if (sign !== '.') {
      return {
        kind: sign === '+' ? 'first' : 'last',
        count: Number(this.digits() || this.expected('a number')),
      };
    }
    const part = this.accept(/^[+-]/) as Part;
    const name = this.accept(/^[lucrayn]/) || this.expected('one of the functions l, u, c, r, a, y and n');
    this.digits();
    return { kind: 'function', name, part };
  }

  private primary(): Expression {
    const token = this.accept(STARTS_TERM) || this.expected("a field, 'text', @, %, ( or <");
    if (token === '@') return { kind: 'authors' };
    if (token[0] === "'") return { kind: 'text', text: token.slice(1).replace(/'('?)/g, '$1') };
    if (token === '%') {
      const format = this.accept(/^[aAiI]/) || this.digits() || this.expected('a number, a, A, i or I');
      return { kind: 'serial', format };
    }
    if (token !== '(' && token !== '<')
      return { kind: 'field', name: token, index: Math.max(Number(this.digits()) - 1, 0) };
    const operand = this.optional();
    this.require(token === '(' ? ')' : '>');
    return token === '(' ? operand : { kind: 'separator', operand };
  }
}

function varies(expression: Expression): boolean {
  if (expression.kind === 'apply' && expression.operation.kind === 'ifClash') return false;
  if ('operand' in expression) return varies(expression.operand);
  if ('left' in expression) return varies(expression.left) || varies(expression.right);
  if ('test' in expression) return [expression.test, expression.yes, expression.no].some(varies);
  return expression.kind === 'field' || expression.kind === 'authors';
}

/** The error names no file or line: the caller knows them. */
export function parseLabel(source: ByteString): LabelExpression {
  const parser = new Parser(source);
  const root = parser.parse();
  return { root, varies: varies(root), hasAuthors: parser.hasAuthors };
}
