export type Token =
  | { kind: 'word'; pieces: Piece[]; text: string }
  /** A target is what stands before the `=` of an assignment or of a hash table's entry. */
  | { kind: 'mark' | 'target'; text: string };

export type Piece =
  | { kind: 'literal' | 'bare' | 'variable' | 'member'; text: string }
  /** Code in brackets: a subexpression, or with braces a script block. */
  | { kind: 'group' | 'block'; text: string };

const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t', '\n': '' };
const VARIABLE = /\$(?:\{([^}]+)\}|((?:(?:env|script|global):)?\w+))/iy;
const TARGET = /((?:\[[\w.[\]]+\] ?)?\$[\w:{}]+(?:, ?\$\w+|\.[\w$]+|\[[^=\n\]]{1,80}\])* *(?:\+|\?\?)?|\w+ *)=\s*/y;
const MEMBER = /\.(\w+)|\[[^\]\s(]{0,80}\]/y;
const MARK = /&&|\|\||[\d*]?>&\d|[\d*]?>>?|[;|&\n,]/y;

/** Splits PowerShell, or with `isCmd` the command language of cmd.exe. Undefined where a quote or a bracket is left open. */
export function tokenize(script: string, isCmd: boolean): Token[] | undefined {
  const tokens: Token[] = [];
  let at = 0;
  let isBroken = false;
  const take = (expression: RegExp): RegExpExecArray | null => {
    expression.lastIndex = at;
    const match = expression.exec(script);
    at += match?.[0].length ?? 0;
    return match;
  };

  function bracketed(): string {
    const start = at;
    for (let depth = 1; at < script.length; ) {
      const text =
        take(/@'\r?\n[\s\S]*?\n'@|@"\r?\n[\s\S]*?\n"@|(?<=\s)#.*|'[^']*'|"(?:`.|[^"`])*"|`.|[\s\S]/y)?.[0] ?? '';
      depth += /^[({]$/.test(text) ? 1 : /^[)}]$/.test(text) ? -1 : 0;
      if (depth === 0) return script.slice(start, at - 1);
    }
    isBroken = true;
    return script.slice(start);
  }

  /** What is special both in double quotes and outside them. */
  function expansion(): Piece | undefined {
    if (isCmd) return mapMatch(take(/%(\w+)%/y), ([, name]) => ({ kind: 'variable', text: `env:${name}` }));
    if (take(/\$\(/y)) return { kind: 'group', text: bracketed() };
    return (
      mapMatch(take(/`(.)/sy), ([, letter = '']) => ({ kind: 'literal', text: ESCAPES[letter] ?? letter })) ??
      mapMatch(take(VARIABLE), ([, braced, name]) => ({ kind: 'variable', text: braced ?? name ?? '' }))
    );
  }

  function doubleQuoted(closer: RegExp): Piece[] {
    const pieces: Piece[] = [{ kind: 'literal', text: '' }];
    while (!take(closer)) {
      isBroken ||= at >= script.length;
      if (isBroken) break;
      pieces.push(
        expansion() ?? { kind: 'literal', text: take(/""|[^"`$%\r\n]+|[\s\S]/y)?.[0].replace('""', '"') ?? '' },
      );
    }
    return pieces;
  }

  function piece(mayBeMember: boolean): Piece | Piece[] | undefined {
    const member = !isCmd && mayBeMember && take(MEMBER);
    if (member) return { kind: 'member', text: member[1] ?? member[0] };
    if (take(/"/y)) return doubleQuoted(/"(?!")/y);
    if (isCmd) return expansion() ?? mapMatch(take(/[^\s;|&>,"%]+|%/y), ([text]) => ({ kind: 'bare', text }));
    if (take(/@"\r?\n/y)) return doubleQuoted(/\r?\n"@/y);
    const single = take(/@'\r?\n([\s\S]*?)\r?\n'@|'((?:''|[^'])*)'/y);
    if (single) return { kind: 'literal', text: single[1] ?? single[2]?.replaceAll("''", "'") ?? '' };
    const opener = take(/@?[({]/y)?.[0];
    if (opener) return { kind: opener.endsWith('(') ? 'group' : 'block', text: bracketed() };
    const found = expansion() ?? mapMatch(take(/[^\s;|&>,"'`$(){}]+|[$`]/y), ([text]) => ({ kind: 'bare', text }));
    isBroken ||= !found && /['})]/.test(script.charAt(at));
    return found;
  }

  while (at < script.length && !isBroken) {
    if (take(/[^\S\n]+|`\r?\n/y) || (!isCmd && take(/<#[\s\S]*?(?:#>|$)|#.*/y))) continue;
    const last = tokens.at(-1);
    const target = !isCmd && (!last || last.kind === 'target' || /^[;\n]$/.test(last.text)) && take(TARGET)?.[1];
    const text = target || take(MARK)?.[0];
    // A line that ends in a pipe or a comma goes on.
    if (text === '|' || text === ',') take(/\s+/y);
    if (text) tokens.push({ kind: target ? 'target' : 'mark', text });
    else {
      const start = at;
      const pieces: Piece[] = [];
      // In `$folder\$name.txt` the end is plain text.
      let isPath = false;
      for (
        let next = piece(false);
        next;
        next = isBroken ? undefined : piece(!isPath && pieces.at(-1)?.kind !== 'bare')
      ) {
        pieces.push(...[next].flat());
        isPath ||= !Array.isArray(next) && next.kind === 'bare' && /[\\/]/.test(next.text);
      }
      tokens.push({ kind: 'word', pieces, text: script.slice(start, at) });
    }
  }
  return isBroken ? undefined : tokens;
}

export function split(tokens: readonly Token[], separator: RegExp): Token[][] {
  const parts: Token[][] = [[]];
  for (const token of tokens) {
    if (token.kind === 'mark' && separator.test(token.text)) parts.push([]);
    else parts.at(-1)?.push(token);
  }
  return parts.filter(({ length }) => length > 0);
}

const mapMatch = (match: RegExpExecArray | null, make: (match: RegExpExecArray) => Piece): Piece | undefined =>
  match ? make(match) : undefined;
