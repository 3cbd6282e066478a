import { dirname, join } from 'node:path';
import {
  forEachChild,
  type HereDoc,
  type ParsedScript,
  parse,
  type SyntaxNode,
  type Word,
  type WordPart,
} from 'unbash';
import { escapeGlob, expandGlob, hasGlob } from '../glob.ts';
import { HOLE, inAnyOrder } from '../holes.ts';
import { MAX_TEXT_LENGTH } from '../limits.ts';
import { markOpaque, nested, type Shell, spend, subshell } from '../shell.ts';
import { lookUp, valueOfVariable } from '../variables.ts';
import { expandBraces } from './braces.ts';
import { captured } from './discreet-reads.ts';
import { expandParameter } from './parameters.ts';

/** Runs the script of a substitution, and returns its output. */
export type Substitute = (shell: Shell, script: ParsedScript, source: string) => string;

/** `quoted` text is taken as it is, a `glob` is matched, `bare` text is split and then matched; a `gap` ends a word. */
interface Piece {
  kind: 'quoted' | 'glob' | 'bare' | 'gap';
  text: string;
}

interface Field {
  text: string;
  pattern: string;
}

const fieldOf = (pieces: readonly Piece[]): Field => ({
  text: pieces.map(({ text }) => text).join(''),
  pattern: pieces.map(({ kind, text }) => (kind === 'quoted' ? escapeGlob(text) : text)).join(''),
});

function split(pieces: readonly Piece[], separators = ' \t\n'): Field[] {
  const separator = separators === ' \t\n' ? /[ \t\n]+/ : new RegExp(`[${separators.replace(/[\\\]^-]/g, '\\$&')}]+`);
  const words: Piece[][] = [[]];
  for (const piece of pieces) {
    if (piece.kind === 'gap') words.push([]);
    else if (piece.kind !== 'bare') words.at(-1)?.push(piece);
    else {
      for (const [index, text] of piece.text.split(separator).entries()) {
        if (index > 0) words.push([]);
        if (text) words.at(-1)?.push({ kind: 'glob', text });
      }
    }
  }
  return words.filter((word) => word.length > 0).map(fieldOf);
}

/** Turns words into text, running the substitutions in them. */
export class Expander {
  constructor(
    private readonly shell: Shell,
    private readonly substitute: Substitute,
  ) {}

  /** A command's arguments: braces, variables, splitting and globs. */
  fields(word: Word): string[] {
    const fields = this.withoutBraces(word).flatMap((plain) =>
      split(this.pieces(plain), this.shell.variables.get('IFS')?.[0]),
    );
    spend(this.shell, fields.length);
    return fields.flatMap(({ text, pattern }) => {
      const matches = hasGlob(pattern) ? expandGlob(this.shell, pattern) : [];
      return matches.length > 0 ? matches : text;
    });
  }

  /** The value of an assignment or a here-string, which is neither split nor matched. */
  text(word: Word): string {
    return fieldOf(this.pieces(word)).text;
  }

  /** A word that is matched against a value, with its quoted parts escaped. */
  pattern(word: Word): string {
    return word.parts || word.text.startsWith('~') ? fieldOf(this.pieces(word)).pattern : word.text;
  }

  hereDocument({ body, delimiter, operator }: HereDoc): string {
    const unescaped = (): string => body.text.replace(/\\([$`\\])|\\\n/g, '$1');
    const expanded = (): string => fieldOf(body.parts?.flatMap((part) => this.part(part, true)) ?? []).text;
    const text = delimiter?.quoted ? body.text : body.parts ? expanded() : unescaped();
    return operator === '<<-' ? text.replace(/^\t+/gm, '') : text;
  }

  /** Runs the substitutions in syntax whose own value does not matter, such as arithmetic. */
  visit(node: SyntaxNode): void {
    if (node.type === 'Word') this.text(node);
    else if (node.type === 'Script') this.substitute(subshell(this.shell), node, '');
    else nested(this.shell, () => forEachChild(node, (child) => this.visit(child)));
  }

  private withoutBraces(word: Word): Word[] {
    if (!word.text.includes('{') || !word.parts?.some(({ type }) => type === 'BraceExpansion')) return [word];
    const command = parse(`: ${expandBraces(this.shell, word.text).join(' ')}`).commands[0]?.command;
    return command?.type === 'Command' ? command.args.filter((arg) => arg.type === 'Word') : [word];
  }

  private pieces(word: Word): Piece[] {
    const pieces: Piece[] = word.parts?.flatMap((part) => this.part(part, false)) ?? [
      { kind: 'quoted', text: word.value },
    ];
    const [tilde, user] = /^~([\w+-]*)(?=\/|$)/.exec(word.text) ?? [];
    if (tilde && pieces[0]) pieces[0].text = this.homeOf(user ?? '') + pieces[0].text.slice(tilde.length);
    const length = pieces.reduce((sum, { text }) => sum + text.length, 0);
    spend(this.shell, length / 1000 + pieces.length / 10);
    return length > MAX_TEXT_LENGTH ? [{ kind: 'quoted', text: HOLE }] : pieces;
  }

  private homeOf(user: string): string {
    const variable = user === '' ? 'HOME' : user === '+' ? 'PWD' : user === '-' ? 'OLDPWD' : undefined;
    return variable ? valueOfVariable(this.shell, variable) : join(dirname(this.shell.trace.host.home), user);
  }

  private part(part: WordPart, quoted: boolean): Piece[] {
    const { shell } = this;
    const expanded = (values: readonly string[]): Piece[] =>
      values.flatMap((text, index): Piece[] => {
        const piece: Piece = { kind: quoted ? 'quoted' : 'bare', text };
        return index === 0 ? [piece] : [{ kind: 'gap', text: ' ' }, piece];
      });

    switch (part.type) {
      case 'Literal':
      case 'SingleQuoted':
      case 'AnsiCQuoted':
        return [{ kind: 'quoted', text: part.value }];
      case 'DoubleQuoted':
      case 'LocaleString':
        return part.parts.length > 0
          ? part.parts.flatMap((inner) => this.part(inner, true))
          : [{ kind: 'quoted', text: '' }];
      case 'Glob':
      case 'ExtendedGlob':
      case 'BraceExpansion':
        this.visit(part);
        return [{ kind: part.type === 'BraceExpansion' ? 'quoted' : 'glob', text: part.text }];
      case 'SimpleExpansion': {
        const name = part.text.slice(1);
        return expanded(/^[@*]$/.test(name) ? (lookUp(shell, name) ?? []) : [valueOfVariable(shell, name)]);
      }
      case 'ParameterExpansion':
        return expanded(nested(shell, () => expandParameter(shell, part, (word) => fieldOf(this.pieces(word)))));
      case 'ArithmeticExpansion':
        this.visit(part);
        return expanded([HOLE]);
      case 'CommandExpansion': {
        const output = inAnyOrder(captured(shell, part.text, () => this.run(part)));
        let end = output.length;
        while (output[end - 1] === '\n') end--;
        return expanded([output.slice(0, end)]);
      }
      case 'ProcessSubstitution': {
        const output = this.run(part);
        const path = `/dev/fd/${63 + shell.trace.pipes.size}`;
        shell.trace.pipes.set(path, output);
        return [{ kind: 'quoted', text: path }];
      }
    }
  }

  private run({ script, text }: { script: ParsedScript | undefined; text: string }): string {
    if (script) return this.substitute(subshell(this.shell, { input: { ...this.shell.input } }), script, text);
    markOpaque(this.shell);
    return HOLE;
  }
}
