// Reads a `python -c` or `node -e` script from top to bottom, for the files that it plainly names.
// It knows strings, names, calls and assignments; anything else is stepped over and has an unknown value.
import { DOWNLOADED, HOLE, LOADED } from '../holes.ts';
import { MAX_TEXT_LENGTH } from '../limits.ts';
import { nested, spend } from '../shell.ts';
import { valueOfVariable } from '../variables.ts';
import type { Script } from './call.ts';
import { call } from './calls.ts';
import { type Token, tokenize } from './tokens.ts';
import { isEnvironment, isKind, textOf, type Value } from './values.ts';

const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '{': '}' };
const CONSTANT = /^(true|false|null|True|False|None)$/;
const KEYWORD = /^(my|our|use|if|unless|while|until|do|then|else|elsif|when|and|or|not|return|new|class|module)$/;
/** After these, the expression so far is only a part of the value. */
const CONTINUES = /^([-*%?<>|&]|[=!<>]=+|if|for|or|and)$/;

const isFolderOption = ({ text }: Token, at: number, tokens: readonly Token[]): boolean =>
  text === 'cwd' && /^[=:]$/.test(tokens[at + 1]?.text ?? '');

export class Reader {
  private at = 0;
  private hasFolderOption?: boolean;

  constructor(
    private readonly script: Script,
    private readonly tokens: readonly Token[],
    private readonly names: Map<string, Value>,
  ) {}

  /** Reads up to `closer`, and returns the values between the commas. */
  sequence(closer?: string): Value[] {
    const items: Value[][] = [[]];
    while (this.at < this.tokens.length && !this.skip(closer)) {
      if (this.skip(',')) items.push([]);
      else if (!this.skip('\n')) items.at(-1)?.push(this.statement(closer === ')'));
    }
    return items
      .filter(({ length }) => length > 0)
      .map(([only, ...more]) => (more.length === 0 ? (only ?? HOLE) : HOLE));
  }

  private peek(ahead = 0): string | undefined {
    return this.tokens[this.at + ahead]?.text;
  }

  private skip(text: string | undefined): boolean {
    const isThere = text !== undefined && this.peek() === text;
    if (isThere) this.at++;
    return isThere;
  }

  private statement(isArgument: boolean): Value {
    const name = this.peek() ?? '';
    spend(this.script.shell, 0.1);
    if (/^(for|def|function|lambda)$/.test(name)) return this.forgetBoundNames();
    if (this.tokens[this.at]?.kind === 'name' && /^\+?=$/.test(this.peek(1) ?? '')) {
      const before = this.peek(1) === '+=' ? textOf(this.names.get(name)) : undefined;
      const isUnpacking = this.script.language !== 'javascript' && this.peek(-1) === ',';
      this.at += 2;
      const assigned = this.expression();
      const value = isUnpacking && !isArgument ? HOLE : assigned;
      if (!isArgument) this.names.set(name, before === undefined ? value : concatenate(before, textOf(value)));
      return value;
    }
    const isDeletion = this.skip('delete') || this.skip('del');
    const value = this.expression();
    if (this.skip('as')) this.names.set(this.peek() ?? '', value);
    if (isKind(value, 'json') && (isDeletion || /^[+-]?=$/.test(this.peek() ?? ''))) {
      const assigned = isDeletion ? undefined : this.skip('=') ? this.expression() : HOLE;
      value.edits.push({ path: value.path, value: typeof assigned === 'object' ? HOLE : assigned });
    }
    return value;
  }

  /** A loop's variables and a function's parameters hide any earlier meaning of their names. */
  private forgetBoundNames(): Value {
    for (this.at++; this.at < this.tokens.length && !/^(in|of|[:{;=\n])$/.test(this.peek() ?? ''); this.at++) {
      if (this.tokens[this.at]?.kind === 'name') this.names.set(this.peek() ?? '', HOLE);
    }
    return HOLE;
  }

  private expression(): Value {
    let value = this.chain();
    for (let operator = this.peek(); operator === '+' || operator === '/'; operator = this.peek()) {
      this.at++;
      value = concatenate(textOf(value), (operator === '/' ? '/' : '') + textOf(this.chain()));
    }
    return CONTINUES.test(this.peek() ?? '') ? HOLE : value;
  }

  /** A value with the members, indexes and calls that follow it. */
  private chain(): Value {
    let value = this.primary();
    for (;;) {
      if (this.peek() === '\n' && /^[.+?]$/.test(this.peek(1) ?? '')) this.at++;
      if (this.peek() === '.' && this.tokens[this.at + 1]?.kind === 'name') {
        this.at += 2;
        value = this.member(value, this.peek(-1) ?? '');
      } else if (this.skip('[')) value = this.index(value, this.enclosed(']')[0]);
      else if (this.script.language === 'perl' && isEnvironment(value) && this.skip('{'))
        value = this.index(value, this.hashKey());
      else if (isKind(value, 'name') && (this.peek() === '(' || this.hasBareArguments(value.name)))
        value = this.member({ kind: 'name', name: '' }, value.name);
      else return value;
    }
  }

  private hashKey(): string {
    const [key] = this.enclosed('}');
    return isKind(key, 'name') ? key.name : textOf(key);
  }

  /** Perl and Ruby need no brackets around arguments. */
  private hasBareArguments(name: string): boolean {
    const next = this.tokens[this.at];
    const isValue = next?.kind === 'string' || (next?.kind === 'name' && /^[A-Z$]/.test(next.text));
    return isValue && this.script.language !== 'javascript' && this.script.language !== 'python' && !KEYWORD.test(name);
  }

  private bareArguments(): Value[] {
    const args: Value[] = [];
    do args.push(nested(this.script.shell, () => this.expression()));
    while (this.skip(','));
    return args;
  }

  /** The folder that a `cwd` option among the tokens since `start` names. */
  private folderSince(start: number): string | undefined {
    const at = this.tokens.slice(start, this.at).findIndex(({ text }) => text === 'cwd');
    this.hasFolderOption ??= this.tokens.some(isFolderOption);
    // Options that are passed by name may hold the one that stands elsewhere in the script.
    if (at < 0) return this.hasFolderOption ? HOLE : undefined;
    const [given, next] = this.tokens.slice(start + at + 2, start + at + 4);
    const isPlain = given?.kind === 'string' && given.pieces.length === 1 && /^[,)}]$/.test(next?.text ?? '');
    return (isPlain && given.pieces[0]) || HOLE;
  }

  private member(of: Value, name: string): Value {
    const { shell, language } = this.script;
    const owner = isKind(of, 'name') ? of.name : undefined;
    const start = this.at;
    const isGetter =
      (language === 'ruby' && /^(home|pwd)$/.test(name)) || (name === 'parent' && typeof of === 'string');
    const given = this.skip('(')
      ? this.enclosed(')')
      : this.hasBareArguments(name)
        ? this.bareArguments()
        : isGetter && [];
    if (given) {
      const args = [...(owner === undefined ? [of] : []), ...given];
      if (name === 'getenv' || (name === 'get' && isEnvironment(of))) return valueOfVariable(shell, textOf(args[0]));
      return call({ ...this.script, name, owner: owner ?? '', args, folder: this.folderSince(start) });
    }
    if (name === 'argv') return this.names.get('argv') ?? HOLE;
    if (of === DOWNLOADED) return of;
    if (owner === undefined || isEnvironment(of)) return this.index(of, name);
    return { kind: 'name', name: `${owner}.${name}` };
  }

  private index(of: Value, key: Value | undefined): Value {
    if (isKind(of, 'json')) return { ...of, path: [...of.path, textOf(key)] };
    if (isKind(of, 'list') && typeof key === 'number') return of.items[key] ?? HOLE;
    return isEnvironment(of) || of === LOADED ? valueOfVariable(this.script.shell, textOf(key)) : HOLE;
  }

  private enclosed(closer: string): Value[] {
    return nested(this.script.shell, () => this.sequence(closer));
  }

  private primary(): Value {
    const token = this.tokens[this.at++];
    switch (token?.kind) {
      case 'string': {
        const text = token.pieces.map((piece, index) => (index % 2 === 0 ? piece : this.interpolation(piece))).join('');
        const isJoined = this.tokens[this.at]?.kind === 'string';
        return isJoined ? concatenate(text, textOf(nested(this.script.shell, () => this.primary()))) : text;
      }
      case 'regexp':
        return token;
      case 'number':
        return Number(token.text);
      case 'name':
        return this.names.get(token.text) ?? (CONSTANT.test(token.text) ? HOLE : { kind: 'name', name: token.text });
      default: {
        const closer = CLOSERS[token?.text ?? ''];
        const items = closer ? this.enclosed(closer) : [];
        if (closer === ']') return { kind: 'list', items };
        return closer === ')' && items.length === 1 ? (items[0] ?? HOLE) : HOLE;
      }
    }
  }

  private interpolation(code: string): string {
    const reader = new Reader(this.script, tokenize(code, this.script.language), this.names);
    return textOf(nested(this.script.shell, () => reader.sequence())[0]);
  }
}

const concatenate = (a: string, b: string): string => (a.length + b.length > MAX_TEXT_LENGTH ? HOLE : a + b);
